import { pbkdf2Sync } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { openThreadStat, WorkClock } from "../../../../server/match/regex/work-clock.ts";
import { linuxTest } from "../../../support/fixtures.mjs";

const processWork = () => process.cpuUsage().user / 1000;

function work(milliseconds) {
  for (const end = processWork() + milliseconds; processWork() < end;) pbkdf2Sync("", "", 1000, 32, "sha256");
}

test.each([
  ["the best clock there is", openThreadStat()],
  ["the process's clock", -1],
])("by %s, working counts and waiting does not", async (_, threadStat) => {
  const clock = new WorkClock(threadStat);
  work(300);
  expect(clock.lap()).toBeGreaterThan(100);
  await sleep(500);
  expect(clock.lap()).toBeLessThan(250);
});

linuxTest("another thread's work does not count", async () => {
  const busy = new Worker("for (;;);", { eval: true });
  onTestFinished(() => busy.terminate());
  await once(busy, "online");
  const clock = new WorkClock(openThreadStat());
  for (const end = processWork() + 500; processWork() < end;) await sleep(100);
  expect(clock.lap()).toBeLessThan(250);
});
