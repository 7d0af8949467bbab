// The syntax tree of a query, and the words that are syntax.
import type { SortOrder } from "../../shared/search";
import { stripIgnorables } from "../text/ignorables";
import type { DefinitionPattern } from "./definitions";
import { type Filter, FILTER_FIELDS } from "./filters";
import type { RegionLimit } from "./regions";

/** A part of a query that matches text. Texts are as typed, not folded. */
export type Term = TermBody & {
  /** From `^n`; 1 without. */
  boost: number;
  /** From `heading:`. */
  inHeading: boolean;
  /** From `in:`. Without it the term counts anywhere. */
  regions?: RegionLimit;
  /** Where the term's text stands in the query, so that a suggestion can replace it. */
  at: [start: number, end: number];
};

export type TermBody =
  | { kind: "text"; text: string }
  /** Without slop, the words in order with white space between; with it, that many other words may intervene. */
  | { kind: "phrase"; words: string[]; slop?: number }
  /** `pieces` is `text` split at each `*`, so "conf*" has "conf" and "". `text` itself matches as well. */
  | { kind: "wildcard"; text: string; pieces: string[] }
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /**
   * `source`, translated from `text`, compiles with `flags`; the matcher adds "i" unless case matters. Unless it
   * `mentionsBreaks`, it neither matches nor looks past a line break.
   */
  | { kind: "regex"; text: string; source: string; flags: string; mentionsBreaks: boolean }
  /** Lower-case ASCII letters, with "v" for "ü". */
  | { kind: "pinyin"; letters: string }
  | ({ kind: "definition" } & DefinitionPattern);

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

/** Every word that is syntax before a colon. */
export const FIELDS = [...FILTER_FIELDS, "def", "in", "heading", "regex", "pinyin", "same", "sort"] as const;

export const SAME_SCOPES = ["line", "section"] as const;

/** The term, and then the same without the ignorable characters that were pasted with it, if that leaves any others. */
export function listVisibleForms<Kind extends Term>(term: Kind): Kind[] {
  const body: Term = term;
  if (body.kind === "phrase") {
    const words = body.words.map(stripIgnorables).filter(Boolean);
    return words.length > 0 && words.join() !== body.words.join() ? [term, { ...term, words }] : [term];
  }
  if (body.kind !== "text" && body.kind !== "wildcard" && body.kind !== "typo") return [term];
  const text = stripIgnorables(body.text);
  if (text === body.text || /^\**$/.test(text)) return [term];
  return [
    term,
    { ...term, text, ...(body.kind === "wildcard" && { pieces: body.pieces.map(stripIgnorables) }) },
  ];
}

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

export function hasNode(node: QueryNode | undefined, kind: QueryNode["kind"]): boolean {
  if (!node || node.kind === kind) return node !== undefined;
  if (node.kind === "not") return hasNode(node.child, kind);
  return "children" in node && node.children.some((child) => hasNode(child, kind));
}
