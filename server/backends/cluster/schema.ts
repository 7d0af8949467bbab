// The layout on a cluster: one document per file, one index per repository, and one alias over all of them. A
// repository can thus be rebuilt, resized or removed without touching the others.
import { createHash } from "node:crypto";
import { type Analyzer, toRepoKey } from "./names";

/** Must rise with any change to the mapping, or to the terms by which a text is found. */
export const MAPPING_VERSION = 2;

/**
 * The first release's version, which is still searched, and which a push migrates. It has the fields below, but no
 * `format` or `layout`, and `charset` is named `encoding`. Its terms are folded less: see query/term-variants.ts.
 */
export const FIRST_MAPPING_VERSION = 1;

/**
 * A search may not read `_meta`, so it tells an index's version by its fields. Versions 1 and 2 each have one of
 * `early`. A later version must have a field named for it, such as `mappingVersion3`.
 */
export const VERSION_FIELDS = { early: ["encoding", "charset"], laterPrefix: "mappingVersion" };

/** The engines' default limit on the hits of one request. */
export const RESULT_WINDOW = 10_000;

/** A longer word is found only through its trigrams. The whitespace analyser would split it at 255 code units. */
export const MAX_WORD_LENGTH = 100;

/** Whether a word's stem is indexed. Any other word matches only in its own form. */
export function isStemmable(word: string): boolean {
  return /^[a-z]{1,40}$/i.test(word);
}

// Xun folds and tokenizes texts itself, and sends the terms joined by spaces.
const textField = (index_options: "docs" | "freqs" | "positions", norms: boolean): object => ({
  type: "text",
  analyzer: "whitespace",
  index_options,
  norms,
});
const keyword = { type: "keyword" };

const PROPERTIES = {
  /** The trigrams of each distinct token, for substring search: see terms.ts. */
  grams: textField("positions", true),
  /** Which tokens are adjacent: see terms.ts. */
  joints: textField("docs", false),
  /** Whole words, CJK characters and their pairs. */
  words: textField("freqs", true),
  /** The parts of identifiers that have several, such as "get" and "url". */
  parts: textField("docs", false),
  /** The stems of words and of their parts. */
  stems: textField("freqs", true),
  /** The words and stems in headings and definitions, and the words again with a mark: see terms.ts. */
  prominent: textField("docs", false),
  /** The trigrams of the name and of the path: see terms.ts. */
  nameGrams: textField("positions", false),
  pathGrams: textField("positions", false),
  repo: keyword,
  repoKey: keyword,
  path: keyword,
  /** `folder` is the top-level folder; `folders` has every ancestor. */
  folder: keyword,
  folders: keyword,
  /** Every suffix of the name that follows a dot: "test.ts" and "ts". */
  extensions: keyword,
  language: keyword,
  size: { type: "long" },
  modified: { type: "long" },
  /** Multiplies the score. */
  weight: { type: "float", index: false },
  hash: { type: "keyword", index: false },
  /**
   * The file's encoding. Its name tells a file from one of version 1. So the strict mapping refuses the files of a
   * first-release `push --watch` that outlives a migration, whose terms would be missed.
   */
  charset: { type: "keyword", store: true },
  /** Gzipped UTF-8: searches fetch many texts, and the cluster never has to read one. */
  text: { type: "binary", store: true },
  /** Only of a text that was extracted, as from a PDF: its format, and what `packLayout` gives. */
  format: keyword,
  layout: { type: "binary", store: true },
};

/**
 * Only in an index pushed with --analyzer ik: the lines that have Chinese, as written, for the cluster to cut with the
 * team's dictionaries. It only ranks, so the mapping version does not depend on it.
 */
const IK_PROPERTIES = {
  ik: { ...textField("freqs", true), analyzer: "ik_max_word", search_analyzer: "ik_smart" },
};

export type Field = keyof typeof PROPERTIES | keyof typeof IK_PROPERTIES;
export type FileDocument = Record<Field, string | string[] | number | undefined>;

/** Stored in the mapping's `_meta`, where it marks an index as Xun's. Every version must keep `version` and `repo`. */
export interface IndexMeta {
  version: number;
  repo: string;
  /** Left out for "none". */
  analyzer?: Analyzer;
}

export function buildMapping(repo: string, analyzer: Analyzer = "none"): object {
  const isIk = analyzer === "ik";
  const xun: IndexMeta = { version: MAPPING_VERSION, repo, ...(isIk && { analyzer }) };
  const properties = { ...PROPERTIES, ...(isIk && IK_PROPERTIES) };
  return { _meta: { xun }, _source: { enabled: false }, dynamic: "strict", properties };
}

/** The alias of one repository's index. The index itself is named ALIAS-GENERATION. */
export function toRepoAlias(index: string, repo: string): string {
  const key = toRepoKey(repo);
  const readable = key.replace(/[^a-z0-9]+/g, "_").slice(0, 40);
  return `${index}-${readable}-${createHash("sha256").update(key).digest("hex").slice(0, 12)}`;
}

/** The engine's `_id` for a file. It is a hash because a path can exceed the length limit of an id. */
export function toDocumentId(path: string): string {
  return createHash("sha256").update(path).digest("base64url").slice(0, 22);
}
