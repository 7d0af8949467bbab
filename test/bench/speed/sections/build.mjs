import { codesearchBuild } from "../peers.mjs";
import { LINUX, size, time, UNITS } from "../report.mjs";
import { middleRun, repeated } from "../timing.mjs";
import { xunBuild } from "../xun.mjs";

export async function building(bench) {
  const corpus = bench.code();
  // In turns, so that a slow minute of the machine falls on both.
  const pairs = await repeated(async () => [
    await xunBuild(corpus, bench.newFolder()),
    await codesearchBuild(corpus, bench.newFolder()),
  ]);
  const [xun, cindex] = [0, 1].map((side) => middleRun(pairs.map((pair) => pair[side])));
  bench.report.figure(LINUX, "Full build, against cindex", {
    value: xun.ms / cindex.ms,
    unit: UNITS.ratio,
    detail: `${time(xun.ms)} against ${time(cindex.ms)}, for ${corpus.files.length} files of ${size(corpus.bytes)}`,
  });
  bench.report.figure(LINUX, "Index size", {
    value: xun.indexBytes,
    unit: UNITS.size,
    detail: `cindex: ${size(cindex.indexBytes)}`,
  });
  bench.report.figure(LINUX, "Peak memory while building, `xun index`", {
    value: xun.peakBytes,
    unit: UNITS.size,
    detail: `cindex: ${size(cindex.peakBytes)}`,
  });
}
