// Commands beside a server. It needs no test runner.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { binary } from "./binary.mjs";
import { runXun } from "./cli.mjs";

/** Makes a command say which server answered, and wait for one that is short of a core. */
export const SERVED_ENV = { XUN_DEBUG: "1", XUN_SERVER_TIMEOUT_MS: "100000" };
const REPORT = /^xun: server (\d+) (.*)\n/gm;

/** The result also has `reports`, what became of each server that was asked, which are taken out of `stderr`. */
export async function runAsking(args, options) {
  const result = await runXun(args, { ...options, env: { ...SERVED_ENV, ...options?.env } });
  const reports = Array.from(result.stderr.matchAll(REPORT), ([, , report]) => report);
  return { ...result, stderr: result.stderr.replace(REPORT, ""), reports };
}

/** Fails unless a server answers. */
export async function runServed(args, options) {
  const { reports, ...result } = await runAsking(args, options);
  assert.equal(reports.at(-1), "answered", `xun ${args.join(" ")}: ${reports}`);
  return result;
}

export function runAlone(args, options) {
  return runXun(args, { ...options, env: { XUN_NO_SERVER: "1", ...options?.env } });
}

/** Resolves once `xun watch` has said that it is ready. Its owner calls `stop`, which gives how it ended. */
export async function startWatch(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, [binary(), "watch", ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const exited = once(child, "exit").then(([code, signal]) => code ?? signal);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const [greeting] = await Promise.race([
    once(child.stdout.setEncoding("utf8"), "data"),
    exited.then((how) => assert.fail(`xun watch ended with ${how}. ${stderr}`)),
  ]);
  const stop = (signal = "SIGKILL") => (child.kill(signal), exited);
  return { pid: child.pid, greeting, stop };
}
