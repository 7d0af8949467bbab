import type { Filter } from "./syntax";

/**
 * What an index is asked for. A backend must propose every file that meets a need and may propose more, since the
 * text decides. Texts are as typed: a backend folds them with text/fold.ts, as it folded the files.
 */
export type IndexQuery =
  | { kind: "everything" }
  | TextQuery
  /** Neighbouring Han characters, each one of the characters in its string of choices. */
  | { kind: "han"; choices: string[] }
  /** A word, or part of an identifier, within so many edits. */
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /** A word, or part of an identifier, that has the same stem as `word` (see text/words.ts). */
  | { kind: "stem"; word: string }
  | { kind: "filter"; filter: Filter }
  | { kind: "and" | "or"; children: IndexQuery[] }
  /** `child` says exactly what is unwanted. A backend may drop only files that it is certain meet it. */
  | { kind: "not"; child: IndexQuery };

export interface TextQuery {
  kind: "text";
  text: string;
  /** No letter, digit or underscore comes before, or after, the text. A backend may ignore these. */
  startsWord?: boolean;
  endsWord?: boolean;
}
