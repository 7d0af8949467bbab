import type { Filter } from "./filters";

/**
 * What a backend is asked for. It must propose every file that matches, and may propose more, since each candidate
 * is verified. Texts are as typed: a backend folds them with text/fold.ts, as it folded the files.
 */
export type IndexQuery =
  | { kind: "everything" }
  | TextQuery
  /** Neighbouring Han characters, each one of the characters in its string of choices. */
  | { kind: "han"; choices: string[] }
  /** A word, or part of an identifier, within so many edits. */
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /** A word, or part of an identifier, that has the same stem as `word` (see text/identifiers.ts). */
  | { kind: "stem"; word: string }
  | { kind: "filter"; filter: Filter }
  | { kind: "and" | "or"; children: IndexQuery[] }
  /** A backend may drop only the files that certainly match `child`. */
  | { kind: "not"; child: IndexQuery };

export interface TextQuery {
  kind: "text";
  text: string;
  /** No letter, digit or underscore comes before, or after, the text. A backend may ignore these. */
  startsWord?: boolean;
  endsWord?: boolean;
  /** The text lies in the name of a definition. A backend may ignore this too. */
  isDefined?: boolean;
}
