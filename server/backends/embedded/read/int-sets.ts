// Sets of doc ids or block numbers: sorted arrays, and a bit set to build them from unordered input.

export const EMPTY_SET = new Int32Array(0);

/** The members of `set` that are in `other` or, if `wanted` is false, that are not. */
function filterByMembership(set: Int32Array, other: Int32Array, wanted: boolean): Int32Array {
  const kept = new Int32Array(set.length);
  let count = 0;
  for (let at = 0, next = 0; at < set.length; at++) {
    while (next < other.length && other[next] < set[at]) next++;
    if ((next < other.length && other[next] === set[at]) === wanted) kept[count++] = set[at];
  }
  return kept.subarray(0, count);
}

export function intersection(left: Int32Array, right: Int32Array): Int32Array {
  return left.length < right.length
    ? filterByMembership(left, right, true)
    : filterByMembership(right, left, true);
}

export function difference(set: Int32Array, excluded: Int32Array): Int32Array {
  return filterByMembership(set, excluded, false);
}

/** All members must be below `bound`. */
export function union(sets: Int32Array[], bound: number): Int32Array {
  const nonEmpty = sets.filter((set) => set.length > 0);
  if (nonEmpty.length <= 1) return nonEmpty.at(0) ?? EMPTY_SET;
  const all = new BitSet(bound);
  for (const set of nonEmpty) for (let at = 0; at < set.length; at++) all.add(set[at]);
  return all.toArray();
}

/** A set of the integers below a bound. Listing it skips 32 absent numbers at a time. */
export class BitSet {
  readonly words: Int32Array;

  constructor(bound: number) {
    this.words = new Int32Array((bound + 31) >> 5);
  }

  add(number: number): void {
    this.words[number >> 5] |= 1 << number;
  }

  /** The members in ascending order. */
  toArray(): Int32Array {
    const toArray = new Int32Array(this.count());
    this.writeTo(toArray);
    return toArray;
  }

  count(): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at++) {
      const pairs = (words[at] - ((words[at] >>> 1) & 0x55555555)) | 0;
      const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
      count += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
    return count;
  }

  writeTo(toArray: Int32Array): void {
    const { words } = this;
    for (let at = 0, count = 0; at < words.length; at++)
      for (let bits = words[at]; bits !== 0; bits &= (bits - 1) | 0)
        toArray[count++] = 32 * at + 31 - Math.clz32(bits & (-bits | 0));
  }
}
