import { pbkdf2Sync } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { openThreadStat, CpuClock } from "../../../../server/match/regex/cpu-clock.ts";
import { linuxTest } from "../../../support/fixtures.mjs";

const processCpuMs = () => process.cpuUsage().user / 1000;

function work(milliseconds) {
  for (const end = processCpuMs() + milliseconds; processCpuMs() < end;)
    pbkdf2Sync("", "", 1000, 32, "sha256");
}

test.each([
  ["the best clock there is", openThreadStat()],
  ["the process's clock", -1],
])("by %s, working counts and waiting does not", async (_, threadStat) => {
  const clock = new CpuClock(threadStat);
  work(300);
  expect(clock.lap()).toBeGreaterThan(100);
  await sleep(500);
  expect(clock.lap()).toBeLessThan(250);
});

linuxTest("another thread's work does not count", async () => {
  const busy = new Worker("for (;;);", { eval: true });
  onTestFinished(() => busy.terminate());
  await once(busy, "online");
  const clock = new CpuClock(openThreadStat());
  for (const end = processCpuMs() + 500; processCpuMs() < end;) await sleep(100);
  expect(clock.lap()).toBeLessThan(250);
});
