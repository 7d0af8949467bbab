import { stem } from "porter2";

const PART = /\p{Lu}+(?![\p{Ll}\p{M}])|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{N}+/gu;

/** The parts of an identifier: "parseHTTPHeader_v2" has parse, HTTP, Header, v and 2. */
export function partsOf(identifier: string): string[] {
  return identifier.match(PART) ?? [];
}

/** The English stem of a word, in lower case. Other words are their own stems. */
export function stemOf(word: string): string {
  const lower = word.toLowerCase();
  return /^[a-z]{3,40}$/.test(lower) ? stem(lower) : lower;
}

/** What every regular form of a word starts with: stemming may have rewritten the end, as in copy and copies. */
export function stemPrefixOf(word: string): string {
  const stemmed = stemOf(word);
  return stemmed.length > 3 ? stemmed.replace(/(?<=b)le?$|[ie]$/, "") : stemmed;
}
