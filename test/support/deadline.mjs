// node test/support/deadline.mjs SECONDS PROGRAM [ARGUMENT…]: runs a program, and ends as it does.
// At the deadline it lists and kills what still runs, so that a hang fails with the name of its cause. Linux only.
import { spawn } from "node:child_process";
import { readCommandLine, listDescendants, killIfRunning } from "./processes.mjs";

/** As `timeout` has it. */
const TIMED_OUT = 124;

const [seconds, program, ...args] = process.argv.slice(2);
if (!(Number(seconds) > 0) || !program) throw new Error("Give a number of seconds, and a program to run.");

// Pipes of its own, since a process that outlives its parent would otherwise keep our reader waiting.
const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
child.stdout.pipe(process.stdout);
child.stderr.pipe(process.stderr);

const timer = setTimeout(
  () => {
    const running = listDescendants(process.pid);
    console.error(`Not finished after ${seconds} s. Still running:`);
    for (const pid of running) console.error(`  ${pid} ${readCommandLine(pid)}`);
    if (running.length === 0) console.error("  a process that left its parent, and holds the output open");
    running.forEach(killIfRunning);
    process.exitCode = TIMED_OUT;
    child.stdout.destroy();
    child.stderr.destroy();
  },
  1000 * Number(seconds),
);

child.on("close", (status) => {
  clearTimeout(timer);
  process.exitCode ??= status ?? 1;
});
