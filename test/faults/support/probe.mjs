import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const PRELOAD = pathToFileURL(path.join(import.meta.dirname, "probe-preload.mjs")).href;

/** Watches a server from within, and can cause the faults that ./probe-preload.mjs lists. Pass `env` to its start. */
export function createProbe(journal, faults = {}) {
  fs.writeFileSync(journal, "");
  const noted = (kind) =>
    fs
      .readFileSync(journal, "utf8")
      .split("\n")
      .flatMap((line) => (line.startsWith(`${kind} `) ? line.slice(kind.length + 1) : []));
  return {
    env: { NODE_OPTIONS: `--import=${PRELOAD}`, XUN_TEST_PROBE: JSON.stringify({ journal, ...faults }) },
    /** The server and the processes that it started. */
    pids: () => noted("process").map(Number),
    /** The .txt files that were read to be indexed. */
    indexed: () => [...new Set(noted("indexed"))],
  };
}
