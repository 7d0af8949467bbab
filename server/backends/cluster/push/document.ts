import { gzipSync } from "node:zlib";
import type { FileFacts } from "../../../query/syntax";
import { languageOf } from "../../../text/languages";
import { fileWeightOf } from "../../signals/file-weight";
import { prominentSpans } from "../../signals/prominence";
import { EDGE, gramFieldOf } from "../grams";
import { repoKeyOf } from "../names";
import { nameTokensOf, pathTokensOf } from "../path-tokens";
import type { FileDocument } from "../schema";
import { termsOf } from "./text-terms";

interface PushedFile extends FileFacts {
  text: string;
  encoding: string;
  hash: string;
}

// BM25 has all but stopped growing by then.
const MOST_REPEATS = 32;

/** Each character of a distinct token becomes a gram of four bytes or more, and a request may have 100 MB. */
const MOST_TOKEN_CHARACTERS = 16_000_000;

export function documentOf(file: PushedFile): { document: FileDocument } | { skipped: string } {
  const { path, repo, text } = file;
  const { tokens, joints, words, parts, stems } = termsOf(text);
  let characters = 0;
  for (const token of tokens) characters += token.length;
  if (characters > MOST_TOKEN_CHARACTERS) {
    return {
      skipped: `too large for a cluster: over ${MOST_TOKEN_CHARACTERS / 1e6} million characters of distinct words`,
    };
  }
  const language = languageOf(path);
  const spans = prominentSpans(text, language);
  const prominent = termsOf(spans.map(([start, end]) => text.slice(start, end)).join("\n"));
  const name = path.slice(path.lastIndexOf("/") + 1);
  const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
  const document: FileDocument = {
    grams: gramFieldOf(tokens),
    joints: [...joints].join(" "),
    words: repeated(words),
    parts: [...parts].join(" "),
    stems: repeated(stems),
    prominent: [...prominent.words.keys(), ...prominent.stems.keys()].join(" "),
    nameGrams: gramFieldOf(nameTokensOf(name)),
    pathGrams: gramFieldOf(pathTokensOf(path)),
    repo,
    repoKey: repoKeyOf(repo),
    path,
    folder: folders.at(0) ?? "",
    folders,
    extensions: Array.from(name.matchAll(/\./g), ({ index }) => name.slice(index + 1).toLowerCase()),
    language,
    size: file.size,
    modified: Math.floor(file.modified),
    weight: fileWeightOf(path, text),
    hash: file.hash,
    encoding: file.encoding,
    text: gzipSync(text).toString("base64"),
  };
  return { document };
}

/** The engines reckon rarity among the files that have a field at all, so the edge mark gives every file a term. */
function repeated(counts: Map<string, number>): string {
  return (
    Array.from(counts, ([term, count]) => `${term} `.repeat(Math.min(count, MOST_REPEATS))).join("") + EDGE
  );
}
