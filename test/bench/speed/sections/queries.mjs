import { eventually } from "../../../support/eventually.mjs";
import { residentBytes } from "../../../support/processes.mjs";
import { compareWithPeers, speedup } from "../comparison.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { LINUX, UNITS } from "../report.mjs";
import { timeRested, unrestedMedian } from "../xun.mjs";

export async function queries(bench) {
  const corpus = bench.code();
  const { indexDir } = await bench.index(corpus);
  const unrested = await unrestedMedian(corpus, indexDir, CODE_QUERIES);
  let memory;
  const after = async (server) => (memory = await eventually(() => servingMemory(server)));
  const rows = await timeRested(corpus, indexDir, CODE_QUERIES, { after });
  await compareWithPeers(bench, corpus, "Linux tree", rows);

  const slowest = (group) => group.toSorted((a, b) => b.ms - a.ms).slice(0, 1);
  const report = (name, figure) => bench.report.figure(LINUX, name, figure);
  report("Median query, against `rg -i -F`", speedup(rows, unrested));
  const isEnglishSentence = ({ kind, text }) => kind === "sentence" && /^[a-z ]+$/.test(text);
  report("An English sentence", speedup(rows.filter(isEnglishSentence)));
  report("Slowest literal query", speedup(slowest(rows.filter((row) => row.literal))));
  report("Slowest regex with a required literal", speedup(slowest(rows.filter((row) => row.regex))));
  report("Memory while serving, all processes", memory);
}

async function servingMemory(server) {
  const { segmenter, folders } = await server.status();
  if (segmenter.state === "loading") throw new Error("jieba is still loading.");
  const detail = `after the queries; watching: ${folders[0].watching}; segmenter: ${segmenter.state}`;
  return { value: residentBytes(server.pid), unit: UNITS.size, detail };
}
