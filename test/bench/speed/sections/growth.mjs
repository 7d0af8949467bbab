import fs from "node:fs";
import path from "node:path";
import { copyFiles, describeCorpus, everyNth } from "../corpora.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { printTable, size, time, times } from "../report.mjs";
import { median, middleRun, repeated } from "../timing.mjs";
import { timeRested, xunBuild } from "../xun.mjs";

const RARE = CODE_QUERIES.filter(({ kind }) => kind === "rare identifier");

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
    ...["exactMs", "relatedMs"].map((key) => `${time(run[key])} (${times(run[key] / whole[key])})`),
  ]);
  const header = [
    "Tree",
    "Files",
    "Text",
    "Build",
    "Build per byte",
    "Peak memory",
    "Index",
    "Rare word",
    "With related hits",
  ];
  const remark = "Ratios are to the whole tree.";
  printTable("How cost grows", header, rows, remark);
}

async function measure(bench, corpus) {
  const build = middleRun(await repeated(() => xunBuild(corpus, bench.newFolder())));
  const medianWith = async (options) => {
    const rows = await timeRested(corpus, build.indexDir, RARE, { options });
    return median(rows.map(({ ms }) => ms));
  };
  return {
    ...build,
    files: corpus.files.length,
    bytes: corpus.bytes,
    exactMs: await medianWith({ related: false }),
    relatedMs: await medianWith({}),
  };
}
