import { isAscii } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { cpuMilliseconds, residentBytes } from "../../../support/processes.mjs";
import { copyFiles, everyNth } from "../corpora.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { size, time, UNITS } from "../report.mjs";
import { timeQueries, withReadyServer } from "../xun.mjs";

const FILES = 1000;
/** A verifier thread ends 20 s after its last use. */
const SETTLE_MS = 30_000;
const IDLE_MS = 10_000;

export async function small(bench) {
  const code = bench.code();
  const spread = everyNth(code.files, Math.max(1, Math.floor(code.files.length / (1.1 * FILES))));
  const files = spread.filter((file) => isAscii(fs.readFileSync(path.join(code.root, file)))).slice(0, FILES);
  const project = copyFiles(code, files, bench.newFolder());
  const queries = CODE_QUERIES.filter(({ text }) => isAscii(Buffer.from(text)));
  const group = `On a project of ${files.length} files (${size(project.bytes)}) with no Han text`;

  await withReadyServer(project, bench.newFolder(), async (server) => {
    await timeQueries(server, queries);
    const active = residentBytes(server.pid);
    await sleep(SETTLE_MS);
    const before = cpuMilliseconds(server.pid);
    await sleep(IDLE_MS);
    bench.report.figure(group, "Memory, all processes", {
      value: residentBytes(server.pid),
      unit: UNITS.size,
      detail: `after ${time(SETTLE_MS + IDLE_MS)} of rest; ${size(active)} right after the build and ${queries.length} queries`,
    });
    bench.report.figure(group, `CPU time in ${time(IDLE_MS)} of idling`, {
      value: cpuMilliseconds(server.pid) - before,
      unit: UNITS.time,
      detail: "the kernel counts in ticks of 10 ms",
    });
  });
}
