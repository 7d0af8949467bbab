import type { SortOrder } from "../../shared/search";

/** A part of a query that matches text. Texts are as typed, not folded. */
export type Term = TermBody & {
  /** From `^n`; 1 without. */
  boost: number;
  /** From `heading:`. */
  inHeading: boolean;
  /** Where the term's text stands in the query, so that a suggestion can replace it. */
  at: [start: number, end: number];
};

export type TermBody =
  | { kind: "text"; text: string }
  /** Without slack, the words in order with white space between; with it, that many other words may intervene. */
  | { kind: "phrase"; words: string[]; slop?: number }
  /** `pieces` is `text` split at each `*`, so "conf*" has "conf" and "". `text` itself matches as well. */
  | { kind: "wildcard"; text: string; pieces: string[] }
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /** `source`, translated from `text`, compiles with `flags`; the matcher adds "g", and "i" unless case matters. */
  | { kind: "regex"; text: string; source: string; flags: string }
  /** Lower-case ASCII letters, with "v" for "ü". */
  | { kind: "pinyin"; letters: string };

export type Filter =
  /** Text anywhere in the path or name, or a glob where `isGlob`. Case and normalisation do not matter. */
  | {
      field: "path" | "name";
      pattern: string;
      isGlob: boolean;
      /** Only files of this workspace folder pass, and the pattern is a glob alone. */
      root?: string;
    }
  /** Lower case; an extension has no leading dot, a language is an id from text/languages.ts. */
  | { field: "ext" | "lang" | "repo"; value: string }
  /** Bytes, or milliseconds since 1970. Both ends are included, and may be infinite. */
  | { field: "size" | "modified"; min: number; max: number };

export type QueryNode =
  | Term
  | { kind: "filter"; filter: Filter }
  | { kind: "and" | "or"; children: QueryNode[] }
  | { kind: "not"; child: QueryNode };

export interface Query {
  /** Undefined for an empty query. */
  root?: QueryNode;
  same?: "line" | "section";
  sort?: SortOrder;
}

/** What filters can ask about a file. */
export interface FileMetadata {
  /** Relative to its folder, with "/". */
  path: string;
  /** That folder on disk. A cluster's file has none. */
  root?: string;
  repo: string;
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

export const FILTER_FIELDS = ["path", "name", "ext", "lang", "repo", "size", "modified"] as const;
export type FilterField = (typeof FILTER_FIELDS)[number];

/** Every word that is syntax before a colon. */
export const FIELDS = [...FILTER_FIELDS, "heading", "regex", "pinyin", "same", "sort"] as const;

export const SAME_SCOPES = ["line", "section"] as const;

/** The terms that are looked for rather than excluded, in the order they were typed. */
export function collectPositiveTerms(node: QueryNode): Term[] {
  switch (node.kind) {
    case "filter":
    case "not":
      return [];
    case "and":
    case "or":
      return node.children.flatMap(collectPositiveTerms);
    default:
      return [node];
  }
}
