// The value of `def:`, a name that may be qualified, as in Cart.add or Cart::add.

export interface DefinitionPattern {
  /** The value as typed. */
  text: string;
  /** Each part of the qualified name, split at its stars: `Cart.get*` is [["Cart"], ["get", ""]]. */
  parts: string[][];
  /** The `$` or `@` that the last part was typed with. It is part of a name in JavaScript, but not in PHP. */
  sigil?: string;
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
export function parseName(
  text: string,
  isQuoted: boolean,
): Pick<DefinitionPattern, "text" | "parts" | "sigil"> {
  const name = isQuoted ? text.trim() : text.replace(DECORATION, "");
  const parts = splitQualifiedName(name).map((part) =>
    part === "" ? ["", ""] : isQuoted ? [part] : part.split(/\*+/),
  );
  const last = parts[parts.length - 1];
  const sigil = /^[$@](?=[\p{L}_])/u.exec(last[0])?.[0];
  if (sigil) last[0] = last[0].slice(1);
  return { text, parts, sigil };
}
