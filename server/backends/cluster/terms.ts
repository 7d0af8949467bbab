// The terms that give substring search with only the engines' whitespace analyser. Pushes and queries both use this
// file, so that they agree. Precision matters more here than on a local disk: every false candidate crosses the
// network.
//
// - A gram field holds each distinct token of a file, between two edge marks, as its overlapping trigrams. A phrase
//   of trigrams then matches exactly the tokens that contain a substring.
// - A joint is the end of one token with the start of the next. Joints tell "if (!ptr)" from the many files that only
//   contain its tokens, at a fraction of the cost of indexing every position.
// - A path or a name is a single token in a gram field, so that any substring of it can be searched.
import { fold, foldedForms } from "../../text/fold";
import { splitIdentifier } from "../../text/identifiers";
import { type Token, tokenize, WORD } from "../../text/tokens";

/** Marks a token's start and end. */
export const EDGE = "\x7f";

/** Replaces the characters that a trigram cannot contain. */
export const REPLACEMENT = "\ufffd";

// Java splits at U+001C to U+001F as well as at white space.
// eslint-disable-next-line no-control-regex
const RESERVED = /[\s\x1c-\x1f\x7f\x85]/g;

export function sanitizeToken(token: string): string {
  return token.toWellFormed().replace(RESERVED, REPLACEMENT);
}

export function toTrigrams(characters: string[]): string[] {
  return characters.slice(2).map((third, index) => characters[index] + characters[index + 1] + third);
}

/** The value of a gram field: the trigrams of each token, then each distinct character by itself. */
export function buildGramField(tokens: Iterable<string>): string {
  const singles = new Set<string>();
  const terms: string[] = [];
  for (const token of tokens) {
    const characters = Array.from(sanitizeToken(token));
    for (const character of characters) singles.add(character);
    terms.push(toTrigrams([EDGE, ...characters, EDGE]).join(" "));
  }
  return [...terms, ...singles].join(" ");
}

/** The maximum number of a token's characters that go into a joint. */
export function jointWidth(token: Pick<Token, "class">): number {
  return token.class === WORD ? 3 : 1;
}

/** A token's halves of the joints before and after it. A joint is one token's `tail` plus the next one's `head`. */
export function toJointHalves(token: Pick<Token, "text" | "class">): { head: string; tail: string } {
  const width = jointWidth(token);
  // A character is at most two code units, so twice the width is enough.
  const head = Array.from(token.text.slice(0, 2 * width)).slice(0, width);
  const tail = Array.from(token.text.slice(-2 * width)).slice(-width);
  return {
    head: sanitizeToken(head.join("")).toLowerCase(),
    tail: sanitizeToken(tail.join("")).toLowerCase() + EDGE,
  };
}

/** The leading slash lets the first folder match like any other. */
export function tokenizePath(path: string): string[] {
  return foldedForms(`/${path}`).map((form) => form.replaceAll("\\", "/"));
}

/** The slash, which no name contains, distinguishes the whole name from the name's words. */
export function toWholeNameToken(folded: string): string {
  return `/${folded}`;
}

/** The name, its words and their parts, and the name as a whole with and without its extension. */
export function tokenizeName(name: string): string[] {
  const words = tokenize(name).flatMap((token) => [
    token.text,
    ...(token.class === WORD ? splitIdentifier(token.text) : []),
  ]);
  const wholes = [name, name.replace(/(?<=.)\.[^.]*$/s, "")].map((whole) => toWholeNameToken(fold(whole)));
  return [...new Set([...foldedForms(name), ...words.map((word) => fold(word)), ...wholes])];
}

/**
 * Tells a whole word of a heading or of a defined name from a stem or a part, which the same field holds. An index that
 * was pushed without these marks still answers, and only ranks definitions lower.
 */
export function markProminent(word: string, isInHeading: boolean): string {
  return `${isInHeading ? "#" : "="}${word}`;
}
