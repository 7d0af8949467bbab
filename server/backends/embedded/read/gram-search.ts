import type { ByteReader } from "../format/bytes";
import { gramFirst, gramKey, MAX_CODE_POINT, gramSecond } from "../format/keyed-lists";
import { postingDocId, nextPosting } from "../format/lists";
import type { Segment } from "../format/segment";

/** The code points allowed at one position: one for literal text, many for a pinyin syllable. */
export type Choices = ReadonlySet<number>;

export function toChoices(characters: string): Choices {
  return new Set(Array.from(characters, (character) => character.codePointAt(0) ?? 0));
}

/** Visits the segment's grams for the characters in `first` or, given `second`, for the pairs of the two. */
export function findGrams(
  { grams }: Segment,
  first: Iterable<number>,
  second: Choices | "any" | undefined,
  visit: (postings: ByteReader, key: number) => void,
): void {
  const [from, to] = !second
    ? [0, 0]
    : second !== "any" && second.size === 1
      ? [...second, ...second]
      : [1, MAX_CODE_POINT];
  const visitIfChosen = (key: number, offset: number, size: number): void => {
    if (!second || second === "any" || second.has(gramSecond(key))) visit(grams.read(offset, size), key);
  };
  for (const character of first) grams.range(gramKey(character, from), gramKey(character, to), visitIfChosen);
}

/**
 * The doc ids that have a chain of pairs through the choices, where each pair starts with the character that ends the
 * previous one. Intersecting the pairs is not enough: with hundreds of choices per position, as for pinyin, nearly
 * every document has some pair for each.
 */
export function findChainedDocs(segment: Segment, choices: Choices[]): number[] {
  const words = (segment.files.count + 31) >> 5;
  /** For each character that a chain so far ends in, a bit set of the documents with such a chain. */
  let reached: Map<number, Int32Array> | undefined;
  for (let position = 1; position < choices.length && reached?.size !== 0; position++) {
    const before = reached;
    const next = (reached = new Map<number, Int32Array>());
    const isLast = position === choices.length - 1;
    findGrams(segment, before?.keys() ?? choices[0], choices[position], (postings, key) => {
      const from = before?.get(gramFirst(key));
      const end = isLast ? 0 : gramSecond(key);
      let to = next.get(end);
      for (let posting = 0; postings.hasMore;) {
        const docId = postingDocId((posting = nextPosting(postings, posting)));
        if (from && !(from[docId >> 5] & (1 << docId))) continue;
        if (!to) next.set(end, (to = new Int32Array(words)));
        to[docId >> 5] |= 1 << docId;
      }
    });
  }
  const ends = reached?.get(0);
  return ends ? [...segment.files.paths.keys()].filter((docId) => ends[docId >> 5] & (1 << docId)) : [];
}

export function hasHan({ grams }: Segment): boolean {
  return grams.hasAny(gramKey(0x3400, 0), gramKey(0xa000, 0));
}
