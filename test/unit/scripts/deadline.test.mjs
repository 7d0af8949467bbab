import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { run } from "../../support/cli.mjs";
import { eventually } from "../../support/eventually.mjs";
import { linuxTest } from "../../support/fixtures.mjs";
import { isRunning, killIfRunning } from "../../support/processes.mjs";

const DEADLINE = path.join(PROJECT_ROOT, "test/support/deadline.mjs");
const runWithin = (seconds, script) => run(process.execPath, [DEADLINE, seconds, "sh", "-c", script]);

linuxTest("a program that ends in time keeps its output and its status", async () => {
  expect(await runWithin("600", "echo out; echo err >&2; exit 3")).toEqual({
    status: 3,
    stdout: "out\n",
    stderr: "err\n",
  });
  expect((await runWithin("600", "true")).status).toBe(0);
  expect((await runWithin("600", "kill -9 $$")).status).toBe(1);
});

linuxTest("at the deadline, what still runs is named and killed", async () => {
  const { status, stdout, stderr } = await runWithin("5", "sleep 600 & echo $!; wait");
  const pid = Number(stdout);
  expect(status).toBe(124);
  expect(stderr).toContain(`  ${pid} sleep 600`);
  await eventually(() => expect(isRunning(pid)).toBe(false));
});

linuxTest("an orphan that holds the output open does not outlast the deadline", async () => {
  const { status, stdout, stderr } = await runWithin("5", "sleep 600 & echo $!");
  expect(stdout).toMatch(/^\d+\n$/);
  onTestFinished(() => killIfRunning(Number(stdout)));
  expect(status).toBe(124);
  expect(stderr).toContain("holds the output open");
});
