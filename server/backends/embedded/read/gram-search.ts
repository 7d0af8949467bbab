import type { ByteReader } from "../format/bytes";
import { gramFirst, gramKey, MAX_CODE_POINT, gramSecond } from "../format/keys";
import { postingDocId, nextPosting } from "../format/lists";
import type { Segment } from "../format/segment";

/** The code points that may stand at one place. */
export type Choices = ReadonlySet<number>;

export function toChoices(characters: string): Choices {
  return new Set(Array.from(characters, (character) => character.codePointAt(0) ?? 0));
}

/** Visits the characters in `first`, or with `second` the pairs of both, that the segment has. */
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
 * The files with a chain of pairs through the choices, each pair starting with the character that the one before
 * ended in. With hundreds of choices at each place, as for pinyin, nearly every file has unlinked pairs.
 */
export function findChainedDocs(segment: Segment, choices: Choices[]): number[] {
  const words = (segment.files.count + 31) >> 5;
  /** By the character that chains so far end in, a bit for each file. */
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
