import { stem } from "porter2";
import type { Text } from "./tokens";

const PART = /\p{Lu}+(?![\p{Ll}\p{M}])|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{N}+/gu;
/** `PART` for ASCII and common Han. Unicode's classes take milliseconds to compile, which most commands can spare. */
const COMMON_PART = /[A-Z]+(?![a-z])|[A-Z]?[a-z\u4e00-\u9fff]+|\d+/g;
const UNCOMMON = /[\u0080-\u4dff\ua000-\uffff]/;

/** The parts of an identifier: "parseHTTPHeader_v2" has parse, HTTP, Header, v and 2. */
export function splitIdentifier(identifier: string): string[] {
  return identifier.match(UNCOMMON.test(identifier) ? PART : COMMON_PART) ?? [];
}

/** The English stem of a word, in lower case. Other words are their own stems. */
export function stemWord(word: string): string {
  const lower = word.toLowerCase();
  return /^[a-z]{3,40}$/.test(lower) ? stem(lower) : lower;
}

/** The prefix that all regular forms of a word share. Stemming may rewrite the ending, as in copy and copies. */
export function stemPrefix(word: string): string {
  const stemmed = stemWord(word);
  return stemmed.length > 3 ? stemmed.replace(/(?<=b)le?$|[ie]$/, "") : stemmed;
}

const isDigit = (unit: number): boolean => unit >= 0x30 && unit <= 0x39;
const isCapital = (unit: number): boolean => unit >= 0x41 && unit <= 0x5a;
const isSmall = (unit: number): boolean => unit >= 0x61 && unit <= 0x7a;

/** For ASCII. */
export const isAlphanumeric = (unit: number): boolean => isSmall(unit) || isCapital(unit) || isDigit(unit);

/** Leaves out the spaces and symbols of ASCII, which lie between the words of a name or a heading. */
export function countLetters(text: Text, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0x7f || isAlphanumeric(unit)) count++;
  }
  return count;
}

/** Whether neither end lies within an ASCII word or identifier. */
export function isWholeWord(text: Text, start: number, end: number): boolean {
  const isInWord = (unit: number): boolean => isAlphanumeric(unit) || unit === 0x5f;
  return [start, end].every((at) => !isInWord(text.charCodeAt(at - 1)) || !isInWord(text.charCodeAt(at)));
}

/** Whether an identifier part starts at `unit`, matching `splitIdentifier` for ASCII. Takes bytes or UTF-16 units. */
export function isPartBoundary(before: number, unit: number, after: number): boolean {
  if (isDigit(before) !== isDigit(unit)) return true;
  return isCapital(unit) && (!isCapital(before) || isSmall(after));
}

/**
 * A word of at least this length is also related to the longer words that start with it, not only to its own
 * forms.
 */
export const MIN_PREFIX_LENGTH = 5;
