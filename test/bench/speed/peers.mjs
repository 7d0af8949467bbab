import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { note } from "./report.mjs";
import { timeCommand } from "./timing.mjs";

/** csearch takes tens of seconds over a query that its trigrams cannot narrow. */
export const CODESEARCH_LIMIT_MS = 2000;
const PYTHON_PACKAGES = ["tantivy", "whoosh", "jieba"];
const GREP_STATUSES = [0, 1];

/** Several terms and sentences have no equal in ripgrep; it gets one scan for the text as typed. */
export async function ripgrepTime({ root }, { text, regex }) {
  const args = [
    "--no-config",
    "--no-ignore",
    "--hidden",
    "-n",
    "-i",
    ...(regex ? [] : ["-F"]),
    "-e",
    text,
    root,
  ];
  return (await timeCommand("rg", args, { okStatuses: GREP_STATUSES })).ms;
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

/** Builds and queries `engine`, "tantivy" or "whoosh". Returns { version, ms, textBytes, indexBytes, queryMs }. */
export function pythonPeer(engine, { cache, root, files, folder, queries }) {
  const input = JSON.stringify({
    engine,
    folder,
    files: files.map((file) => path.join(root, file)),
    queries,
  });
  const script = path.join(import.meta.dirname, "peers.py");
  return JSON.parse(execFileSync(python(cache), [script], { input, stdio: "pipe" }));
}

function python(cache) {
  const venv = path.join(cache, "venv");
  const interpreter = path.join(venv, "bin/python");
  const installed = path.join(venv, "installed");
  if (!fs.existsSync(installed)) {
    note(`installing ${PYTHON_PACKAGES.join(", ")} into ${venv}`);
    execFileSync("python3", ["-m", "venv", venv], { stdio: ["ignore", 2, 2] });
    execFileSync(interpreter, ["-m", "pip", "install", "--quiet", ...PYTHON_PACKAGES], {
      stdio: ["ignore", 2, 2],
    });
    fs.writeFileSync(installed, "");
  }
  return interpreter;
}
