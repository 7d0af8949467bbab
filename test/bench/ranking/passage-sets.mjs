// Sets of passages with judged queries, measured by nDCG@10. Each passage becomes a file.
import fs from "node:fs";
import path from "node:path";
import { sortByHash } from "./sampling.mjs";

const DEPTH = 10;
export const SAMPLE_SIZE = 300;
/** The passages in each long document, in turn. As among real files, most are short and a few hold half the text. */
const JOINED_SIZES = [1, 1, 1, 2, 2, 3, 5, 8, 13, 40];

function readRecords(file) {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  return lines.flatMap((line, index) => {
    try {
      return line.trim() ? [JSON.parse(line.trim())] : [];
    } catch (cause) {
      throw new Error(`${file}:${index + 1}: ${cause.message}`, { cause });
    }
  });
}

export function isSet(folder) {
  return fs.existsSync(path.join(folder, "corpus.jsonl"));
}

/**
 * A set's passages, the same as files by name, and its queries: all, or SAMPLE_SIZE evenly spaced ones. With `join`,
 * the passages are long documents.
 */
export function readSet(folder, { all = false, join = false } = {}) {
  const stored = {
    passages: readRecords(path.join(folder, "corpus.jsonl")),
    queries: readRecords(path.join(folder, "queries.jsonl")).filter(({ relevant }) => relevant.length > 0),
  };
  if (stored.queries.length === 0) throw new Error(`No query in ${folder} has a relevant passage.`);
  const { passages, queries } = join ? joinPassages(stored) : stored;
  const stride = Math.max(1, Math.floor(queries.length / SAMPLE_SIZE));
  return {
    passages,
    files: Object.fromEntries(passages.map((passage, i) => [`${i}.txt`, toText(passage)])),
    queries: all ? queries : queries.filter((_, i) => i % stride === 0).slice(0, SAMPLE_SIZE),
  };
}

const toText = ({ title, text }) => `${title ?? ""}\n${text}`;

/** Shuffles the passages into documents. A document is relevant if one of its passages is. */
function joinPassages({ passages, queries }) {
  const remaining = sortByHash(passages, ({ id }) => String(id));
  const documents = [];
  const documentIds = new Map();
  while (remaining.length > 0) {
    const [first, ...others] = remaining.splice(0, JOINED_SIZES[documents.length % JOINED_SIZES.length]);
    for (const { id } of [first, ...others]) documentIds.set(id, first.id);
    documents.push({ ...first, text: [first.text, ...others.map(toText)].join("\n") });
  }
  return {
    passages: documents,
    queries: queries.map(({ text, relevant }) => ({
      text,
      relevant: [...new Set(relevant.map((id) => documentIds.get(id)))],
    })),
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
