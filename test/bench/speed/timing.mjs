import { spawn } from "node:child_process";
import { once } from "node:events";
import { watchPeakMemory } from "../../support/processes.mjs";

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

/** By nearest rank. */
export function percentile(values, percent) {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

export const median = (values) => percentile(values, 50);

/** Runs a command with its output thrown away. One that is stopped at `limitMs` counts as taking that long. */
export async function timeCommand(command, args, { env, limitMs, memory, okStatuses = [0] } = {}) {
  const start = performance.now();
  const child = spawn(command, args, {
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
    timeout: limitMs,
  });
  const peak = memory && child.pid ? watchPeakMemory(child.pid) : undefined;
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const [status] = await once(child, "close").catch((cause) => {
    throw new Error(`The benchmark needs ${command} on the PATH.`, { cause });
  });
  const ms = performance.now() - start;
  if (!child.killed && !okStatuses.includes(status))
    throw new Error(`${command} ended with ${status}: ${stderr}`);
  return { ms, peakBytes: peak?.() };
}

const RUNS = 3;

/** What each of a few runs of `work` gave. On a shared machine one run alone can be off by half. */
export async function repeated(work) {
  const runs = [];
  while (runs.length < RUNS) runs.push(await work());
  return runs;
}

/** The run of median time. */
export const middleRun = (runs) => runs.toSorted((left, right) => left.ms - right.ms)[runs.length >> 1];
