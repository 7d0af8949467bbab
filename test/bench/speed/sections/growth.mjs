import fs from "node:fs";
import path from "node:path";
import { copyFiles, describeCorpus, everyNth } from "../corpora.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { printTable, size, time, times } from "../report.mjs";
import { median } from "../timing.mjs";
import { timeQueries, withReadyServer } from "../xun.mjs";

const RARE = CODE_QUERIES.filter(({ kind }) => kind === "rare identifier");
const WARM_UP = CODE_QUERIES.filter(({ kind }) => kind === "common identifier");

export async function growth(bench) {
  const code = bench.code();
  const tenth = await measure(bench, copyFiles(code, everyNth(code.files, 10), bench.newFolder()));
  const whole = await measure(bench, code);

  const parent = path.dirname(bench.codeCopy().root);
  const extras = ["b", "c"].map((name) => copyFiles(code, code.files, path.join(parent, name)));
  const triple = await measure(bench, describeCorpus(parent));
  for (const { root } of extras) fs.rmSync(root, { recursive: true });

  const rows = Object.entries({ "0.1x": tenth, "1x": whole, "3x": triple }).map(([name, run]) => [
    name,
    run.files,
    size(run.bytes),
    time(run.ms),
    times(run.ms / run.bytes / (whole.ms / whole.bytes)),
    `${size(run.peakBytes)} (${times(run.peakBytes / whole.peakBytes)})`,
    size(run.indexBytes),
    `${time(run.rareMs)} (${times(run.rareMs / whole.rareMs)})`,
  ]);
  const header = ["Tree", "Files", "Text", "Build", "Build per byte", "Peak memory", "Index", "Rare word"];
  const remark =
    "Ratios are to the whole tree. The target for each is near 1x: linear build time, flat memory and queries.";
  printTable("How cost grows", header, rows, remark);
}

async function measure(bench, corpus) {
  const build = await bench.index(corpus);
  const rows = await withReadyServer(corpus, build.indexDir, async (server) => {
    await timeQueries(server, WARM_UP);
    return timeQueries(server, RARE);
  });
  return {
    ...build,
    files: corpus.files.length,
    bytes: corpus.bytes,
    rareMs: median(rows.map(({ ms }) => ms)),
  };
}
