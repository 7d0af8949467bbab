import type { ByteReader } from "../format/bytes";
import { gramKey, LAST_CODE_POINT, secondOfGram } from "../format/keys";
import type { Segment } from "../format/segment";

/** The code points that may stand at one place. */
export type Choices = ReadonlySet<number>;

export function choicesOf(characters: string): Choices {
  return new Set(Array.from(characters, (character) => character.codePointAt(0) ?? 0));
}

/** Visits the characters in `first`, or with `second` the pairs of both, that the segment has. */
export function findGrams(
  { grams }: Segment,
  first: Choices,
  second: Choices | "any" | undefined,
  visit: (postings: ByteReader, key: number) => void,
): void {
  const [from, to] = !second
    ? [0, 0]
    : second !== "any" && second.size === 1
      ? [...second, ...second]
      : [1, LAST_CODE_POINT];
  const take = (key: number, offset: number, size: number): void => {
    if (!second || second === "any" || second.has(secondOfGram(key))) visit(grams.read(offset, size), key);
  };
  for (const character of first) grams.range(gramKey(character, from), gramKey(character, to), take);
}

export function hasHan({ grams }: Segment): boolean {
  return grams.hasAny(gramKey(0x3400, 0), gramKey(0xa000, 0));
}
