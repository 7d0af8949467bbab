// Sets of numbers as ascending arrays.
import { BitSet } from "./bit-set";

export const EMPTY_SET = new Int32Array(0);

/** Those of `set` that are in `other`, or with `wanted` false those that are not. */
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

/** Of sets whose members are below `bound`. */
export function union(sets: Int32Array[], bound: number): Int32Array {
  const nonEmpty = sets.filter((set) => set.length > 0);
  if (nonEmpty.length <= 1) return nonEmpty.at(0) ?? EMPTY_SET;
  const all = new BitSet(bound);
  for (const set of nonEmpty) for (let at = 0; at < set.length; at++) all.add(set[at]);
  return all.toArray();
}
