// The peers that are commands on the PATH: ripgrep, and codesearch's cindex and csearch.
import fs from "node:fs";
import path from "node:path";
import { GREP_STATUSES, timeCommand } from "../timing.mjs";

/** csearch takes tens of seconds over a query that its trigrams cannot narrow. */
export const CODESEARCH_LIMIT_MS = 2000;

/** Runs ripgrep over every file, ignoring case. `options` are those of `timeCommand`. */
export function runRipgrep({ root }, { text, regex }, flags, options) {
  const args = [
    "--no-config",
    "--no-ignore",
    "--hidden",
    "-i",
    ...flags,
    ...(regex ? [] : ["-F"]),
    "-e",
    text,
  ];
  return timeCommand("rg", args, { cwd: root, okStatuses: GREP_STATUSES, ...options });
}

/** Several terms and sentences have no equal in ripgrep; it gets one scan for the text as typed. */
export async function ripgrepTime(corpus, query) {
  return (await runRipgrep(corpus, query, ["-n"])).ms;
}

export async function codesearchBuild({ root }, folder) {
  const env = { CSEARCHINDEX: path.join(folder, "index") };
  const run = await timeCommand("cindex", [root], { env, memory: true });
  return { ...run, env, indexBytes: fs.statSync(env.CSEARCHINDEX).size };
}

export async function codesearchTime({ env }, { text, regex }) {
  const pattern = regex ? text : text.replace(/[\\.+*?()|[\]{}^$]/g, "\\$&");
  const options = { env, limitMs: CODESEARCH_LIMIT_MS, okStatuses: GREP_STATUSES };
  return (await timeCommand("csearch", ["-i", "-n", "--", pattern], options)).ms;
}
