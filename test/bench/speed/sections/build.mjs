import { codesearchBuild } from "../peers/commands.mjs";
import { LINUX, size, time, UNITS } from "../report.mjs";
import { inTurns } from "../timing.mjs";
import { xunBuild } from "../xun.mjs";

export async function building(bench) {
  const corpus = bench.code();
  const [xun, cindex] = await inTurns(
    () => xunBuild(corpus, bench.newFolder()),
    () => codesearchBuild(corpus, bench.newFolder()),
  );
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
