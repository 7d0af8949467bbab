// Finding any piece of a token with nothing but the engines' whitespace analyser. Each distinct token of a file is
// put between two edge marks and written as its overlapping three-character grams, so a phrase of grams matches
// exactly the tokens that hold a piece. That matters more here than on a local disk: each file proposed in vain
// crosses the network.

/** Marks a token's start and end. */
export const EDGE = "\x7f";

/** Stands in for characters that a gram cannot hold. */
export const STAND_IN = "\ufffd";

// Java splits at U+001C to U+001F as well as at white space.
// eslint-disable-next-line no-control-regex
const UNUSABLE = /[\s\x1c-\x1f\x7f\x85]/g;

export function usable(token: string): string {
  return token.toWellFormed().replace(UNUSABLE, STAND_IN);
}

export function trigramsOf(characters: string[]): string[] {
  return characters.slice(2).map((third, index) => characters[index] + characters[index + 1] + third);
}

/** The value of a field of grams: the trigrams of each token, then each distinct character alone. */
export function gramFieldOf(tokens: Iterable<string>): string {
  const singles = new Set<string>();
  const terms: string[] = [];
  for (const token of tokens) {
    const characters = Array.from(usable(token));
    for (const character of characters) singles.add(character);
    terms.push(trigramsOf([EDGE, ...characters, EDGE]).join(" "));
  }
  return [...terms, ...singles].join(" ");
}
