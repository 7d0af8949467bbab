import fs from "node:fs";
import path from "node:path";

const DEPTH = 10;
export const SAMPLE_SIZE = 300;

function readRecords(file) {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line.trim()));
}

/** A set's passages, the same as files by name, and its queries: all, or SAMPLE_SIZE evenly spaced ones. */
export function readSet(folder, { all = false } = {}) {
  const passages = readRecords(path.join(folder, "corpus.jsonl"));
  const judged = readRecords(path.join(folder, "queries.jsonl")).filter(
    ({ relevant }) => relevant.length > 0,
  );
  const stride = Math.max(1, Math.floor(judged.length / SAMPLE_SIZE));
  return {
    passages,
    files: Object.fromEntries(passages.map(({ title, text }, i) => [`${i}.txt`, `${title ?? ""}\n${text}`])),
    queries: all ? judged : judged.filter((_, i) => i % stride === 0).slice(0, SAMPLE_SIZE),
  };
}

/** `relevance` holds a boolean for each rank. */
function discountedGain(relevance) {
  return relevance.slice(0, DEPTH).reduce((gain, relevant, i) => gain + relevant / Math.log2(i + 2), 0);
}

/** The mean nDCG@10 of a server that has the set's files. `onMiss` gets each query whose first hit is not relevant. */
export async function meanGain(server, { passages, queries }, onMiss) {
  let sum = 0;
  for (const { text, relevant } of queries) {
    const { hits } = await server.search(text, { limit: DEPTH, maxLines: 1 });
    const relevance = hits.map((hit) => relevant.includes(passages[Number.parseInt(hit.path)].id));
    sum += discountedGain(relevance) / discountedGain(relevant.map(() => true));
    if (!relevance[0]) onMiss?.(text, relevance.indexOf(true) + 1);
  }
  return sum / queries.length;
}
