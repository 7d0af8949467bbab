import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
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

/** With matches, and without. */
export const GREP_STATUSES = [0, 1];

/**
 * Runs a command, with its output written to the file `output` or else thrown away.
 * One that is stopped at `limitMs` counts as taking that long.
 */
export async function timeCommand(command, args, options = {}) {
  const { cwd, env, output, limitMs, memory, okStatuses = [0] } = options;
  const stdout = output ? fs.openSync(output, "w") : "ignore";
  const start = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", stdout, "pipe"],
    timeout: limitMs,
  });
  if (output) fs.closeSync(stdout);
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
export async function repeated(work, count = RUNS) {
  const runs = [];
  while (runs.length < count) runs.push(await work());
  return runs;
}

/** The run of median time of each of `sides`. They take turns, so that a slow minute of the machine falls on all. */
export const inTurns = (...sides) => inTurnsOf(RUNS, sides);

export async function inTurnsOf(count, sides) {
  const rounds = await repeated(async () => {
    const round = [];
    for (const side of sides) round.push(await side());
    return round;
  }, count);
  return sides.map((_, at) => middleRun(rounds.map((round) => round[at])));
}

/** The run of median time. */
export const middleRun = (runs) => runs.toSorted((left, right) => left.ms - right.ms)[runs.length >> 1];
