import { LINUX, size, time, UNITS } from "../report.mjs";

export async function building(bench) {
  const corpus = bench.code();
  const xun = await bench.index(corpus);
  const cindex = await bench.codesearchIndex(corpus);
  bench.report.target(LINUX, "Full build, against cindex", {
    value: xun.ms / cindex.ms,
    unit: UNITS.ratio,
    reach: 1.5,
    goal: 0.6,
    detail: `${time(xun.ms)} against ${time(cindex.ms)}, for ${corpus.files.length} files of ${size(corpus.bytes)}`,
  });
  bench.report.target(LINUX, "Index size", {
    value: xun.indexBytes,
    unit: UNITS.size,
    reach: 148e6,
    goal: 100e6,
    detail: `cindex: ${size(cindex.indexBytes)}`,
  });
  bench.report.target(LINUX, "Peak memory while building, `xun index`", {
    ...buildMemory(xun.peakBytes),
    detail: `cindex: ${size(cindex.peakBytes)}`,
  });
}

export function buildMemory(bytes) {
  return { value: bytes, unit: UNITS.size, reach: 1.2e9, goal: 600e6 };
}
