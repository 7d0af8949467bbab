// How a team's files are laid out on a cluster: one document per file, one index per repository, and one alias
// over them all. So a repository is rebuilt, sized or removed without touching the others.
import { createHash } from "node:crypto";
import { toRepoKey } from "./names";

/** Goes up with any change to the mapping, or to the terms that a text gives. */
export const MAPPING_VERSION = 1;

/** The most hits that the engines give for one request, unless told otherwise. */
export const RESULT_WINDOW = 10_000;

/** A longer word is found by its grams alone. The whitespace analyser would cut it at 255 units. */
export const LONGEST_WORD = 100;

/** Whether a word's stem is indexed. Any other word has one form only. */
export function isStemmable(word: string): boolean {
  return /^[a-z]{1,40}$/i.test(word);
}

// Xun folds and splits texts itself, and joins the terms with spaces.
const terms = (index_options: "docs" | "freqs" | "positions", norms: boolean): object => ({
  type: "text",
  analyzer: "whitespace",
  index_options,
  norms,
});
const keyword = { type: "keyword" };

const PROPERTIES = {
  /** Which pieces of text the file holds: see grams.ts. */
  grams: terms("positions", true),
  /** Which tokens are neighbours: see joints.ts. */
  joints: terms("docs", false),
  /** Whole words, CJK characters and their pairs. */
  words: terms("freqs", true),
  /** The parts of those words that have several. */
  parts: terms("docs", false),
  /** The stems of words and of their parts. */
  stems: terms("freqs", true),
  /** Words and stems, of headings and definitions alone. */
  prominent: terms("docs", false),
  /** See path-tokens.ts. */
  nameGrams: terms("positions", false),
  pathGrams: terms("positions", false),
  repo: keyword,
  repoKey: keyword,
  path: keyword,
  /** The top folder, and every folder that the file lies in. */
  folder: keyword,
  folders: keyword,
  /** Every ending of the name that follows a dot. */
  extensions: keyword,
  language: keyword,
  size: { type: "long" },
  modified: { type: "long" },
  /** Multiplies the score. */
  weight: { type: "float", index: false },
  hash: { type: "keyword", index: false },
  encoding: { type: "keyword", index: false, doc_values: false, store: true },
  /** Gzipped UTF-8: searches fetch many texts, and the cluster never has to look inside one. */
  text: { type: "binary", store: true },
};

export type Field = keyof typeof PROPERTIES;
export type FileDocument = Record<Field, string | string[] | number>;

/** Marks an index as Xun's. Every version keeps these two fields. */
export interface IndexMark {
  version: number;
  repo: string;
}

export function mappingOf(repo: string): object {
  const xun: IndexMark = { version: MAPPING_VERSION, repo };
  return { _meta: { xun }, _source: { enabled: false }, dynamic: "strict", properties: PROPERTIES };
}

/** The alias of one repository's index. The index itself is named ALIAS-GENERATION. */
export function repoAliasOf(index: string, repo: string): string {
  const key = toRepoKey(repo);
  const readable = key.replace(/[^a-z0-9]+/g, "_").slice(0, 40);
  return `${index}-${readable}-${createHash("sha256").update(key).digest("hex").slice(0, 12)}`;
}

/** A path can be longer than an id may be. */
export function documentIdOf(path: string): string {
  return createHash("sha256").update(path).digest("base64url").slice(0, 22);
}
