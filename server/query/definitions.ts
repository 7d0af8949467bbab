// The value of `def:`, a name that may be qualified, as in Cart.add or Cart::add.

export interface DefinitionPattern {
  /** The value as typed. */
  text: string;
  /** Each part of the qualified name, split at its stars: `Cart.get*` is [["Cart"], ["get", ""]]. */
  parts: string[][];
  /** From `~`: how many edits the last part may be away. */
  edits?: 1 | 2;
  /** The whole word, `def:` and all, which matches as plain text too. */
  literal: string;
}

/** A sigil, as in #secret or \App, separates nothing. */
const SEPARATOR = /(?<=[^.。．:：#\\])(?:[:：]{1,2}|(?<!operator)->|[.。．#\\])/;

export function splitQualifiedName(name: string): string[] {
  return name.split(SEPARATOR);
}

/** What a name is often copied with: a call's brackets, or a type's parameters. */
const DECORATION = /(?<=[\p{L}\p{N}_*])(?<!operator)(?:[(（][)）]?$|<[^<>]*>(?=$|[.:]))/gu;

/** In quotes a star is itself, as in "operator*". A name that is half typed, such as `Cart.`, stands for `Cart.*`. */
export function parseNameParts(text: string, isQuoted: boolean): string[][] {
  const name = isQuoted ? text.trim() : text.replace(DECORATION, "");
  return splitQualifiedName(name).map((part) =>
    part === "" ? ["", ""] : isQuoted ? [part] : part.split(/\*+/),
  );
}
