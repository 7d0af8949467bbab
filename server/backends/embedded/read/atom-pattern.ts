import { FIT } from "../../../scoring/weights";
import { ByteSearch } from "../../../text/byte-search";
import { isPartBoundary } from "../../../text/identifiers";
import type { AtomCursor } from "../format/atoms";
import { EDGE, lowerByte, nextTrigram } from "../format/keyed-lists";

/** Longer needles are truncated: the rest would hardly narrow the search, and could be slow to compare. */
const MAX_NEEDLE_BYTES = 96;

/**
 * Where one end of a match lies: inside a part, between two parts of an identifier, or at the edge. Higher is better.
 */
export const INSIDE = 0;
export const AT_PART = 1;
export const AT_EDGE = 2;
export type Boundary = number;

export function computeFit(left: Boundary, right: Boundary): number {
  if (left === INSIDE) return FIT.middle;
  if (right === INSIDE) return FIT.start;
  return left === AT_EDGE && right === AT_EDGE ? FIT.whole : FIT.part;
}

/** Folded text to find in atoms, ignoring ASCII case. `starts` and `ends` anchor it to the atom's start and end. */
export class AtomPattern {
  readonly needle: Buffer;
  readonly isTruncated: boolean;
  readonly ends: boolean;
  private cachedSearch?: ByteSearch;
  private cachedTrigrams?: number[];

  constructor(
    text: string,
    readonly starts: boolean,
    ends: boolean,
  ) {
    const bytes = Buffer.from(text);
    this.needle = bytes.subarray(0, MAX_NEEDLE_BYTES);
    this.isTruncated = bytes.length > MAX_NEEDLE_BYTES;
    this.ends = ends && !this.isTruncated;
  }

  get search(): ByteSearch {
    return (this.cachedSearch ??= new ByteSearch(this.needle));
  }

  /** The needle's bytes, padded with EDGE where it is anchored, as atoms are in the trigram dictionary. */
  anchored(): number[] {
    return [...(this.starts ? [EDGE] : []), ...this.needle, ...(this.ends ? [EDGE, EDGE] : [])];
  }

  trigrams(): number[] {
    let trigram = 0;
    return (this.cachedTrigrams ??= this.anchored()
      .map((byte) => (trigram = nextTrigram(trigram, byte)))
      .slice(2));
  }

  /** The offset of the needle's next occurrence in the atom, at or after `from`; -1 if there is none. */
  find({ bytes, start, end }: AtomCursor, from: number): number {
    const { needle } = this;
    const { length } = needle;
    const last = this.starts ? Math.min(start, end - length) : end - length;
    const first = needle[0];
    for (let at = this.ends ? Math.max(from, end - length) : from; at <= last; at++) {
      if (lowerByte(bytes[at]) !== first) continue;
      let same = 1;
      while (same < length && lowerByte(bytes[at + same]) === needle[same]) same++;
      if (same === length) return at;
    }
    return -1;
  }

  /** The best fit of the needle in the atom; 0 if it is not there. */
  bestFit(atom: AtomCursor): number {
    let best = 0;
    for (let at = this.find(atom, atom.start); at >= 0; at = this.find(atom, at + 1)) {
      best = Math.max(best, computeFit(boundaryAt(atom, at), boundaryAt(atom, at + this.needle.length)));
    }
    return best;
  }
}

export function boundaryAt({ bytes, start, end }: AtomCursor, at: number): Boundary {
  if (at === start || at === end) return AT_EDGE;
  return isPartBoundary(bytes[at - 1], bytes[at], at + 1 < end ? bytes[at + 1] : 0) ? AT_PART : INSIDE;
}
