import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Document } from "../../../documents/document";
import type { FileMetadata } from "../../../query/syntax";
import { analyzeDocument, earnsProminence } from "../../../scoring/analysis";
import { EDGE, gramFieldOf } from "../grams";
import { toRepoKey } from "../names";
import { nameTokensOf, pathTokensOf } from "../path-tokens";
import type { FileDocument } from "../schema";
import { termsOf } from "./text-terms";

interface PushedFile extends FileMetadata {
  document: Document;
  hash: string;
}

// BM25 has all but stopped growing by then.
const MOST_REPEATS = 32;

/** Each character of a distinct token becomes a gram of four bytes or more, and a request may have 100 MB. */
const MOST_TOKEN_CHARACTERS = 16_000_000;

/**
 * A push sends a file only if this differs from the cluster's. The first release stored prominent terms for every
 * kind of file; the prefix makes a push replace just those files, with no new mapping.
 */
export function hashDocument(document: Document): string {
  const prefix = earnsProminence(document) ? "" : "not prominent ";
  const hash = createHash("sha256").update(`${prefix}${document.encoding} `).update(document.text);
  return hash.digest("base64url").slice(0, 22);
}

export function buildFileDocument(file: PushedFile): { document: FileDocument } | { skipped: string } {
  const { path, repo } = file;
  const { text, encoding, language } = file.document;
  const { tokens, joints, words, parts, stems } = termsOf(text);
  let characters = 0;
  for (const token of tokens) characters += token.length;
  if (characters > MOST_TOKEN_CHARACTERS) {
    return {
      skipped: `too large for a cluster: over ${MOST_TOKEN_CHARACTERS / 1e6} million characters of distinct words`,
    };
  }
  const { weight, prominentText } = analyzeDocument(file.document);
  const prominent = termsOf(prominentText);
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
    repoKey: toRepoKey(repo),
    path,
    folder: folders.at(0) ?? "",
    folders,
    extensions: Array.from(name.matchAll(/\./g), ({ index }) => name.slice(index + 1).toLowerCase()),
    language,
    size: file.size,
    modified: Math.floor(file.modified),
    weight,
    hash: file.hash,
    encoding,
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
