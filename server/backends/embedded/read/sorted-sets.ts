// Sets of numbers as ascending arrays.

export const NOTHING = new Int32Array(0);

/** Below this share of all numbers, sorting a set is quicker than looking at every number. */
export const SPARSE = 1 / 64;

/** Those of `set` that are in `other`, or with `wanted` false those that are not. */
function sift(set: Int32Array, other: Int32Array, wanted: boolean): Int32Array {
  const kept = new Int32Array(set.length);
  let count = 0;
  for (let at = 0, next = 0; at < set.length; at++) {
    while (next < other.length && other[next] < set[at]) next++;
    if ((next < other.length && other[next] === set[at]) === wanted) kept[count++] = set[at];
  }
  return kept.subarray(0, count);
}

export function intersection(left: Int32Array, right: Int32Array): Int32Array {
  return left.length < right.length ? sift(left, right, true) : sift(right, left, true);
}

export function difference(set: Int32Array, unwanted: Int32Array): Int32Array {
  return sift(set, unwanted, false);
}

/** Of sets whose members are below `bound`. */
export function union(sets: Int32Array[], bound: number): Int32Array {
  const filled = sets.filter((set) => set.length > 0);
  if (filled.length <= 1) return filled.at(0) ?? NOTHING;
  if (filled.reduce((sum, set) => sum + set.length, 0) < SPARSE * bound)
    return new Int32Array(new Set(filled.flatMap((set) => [...set]))).sort();
  const marks = new Uint8Array(bound);
  for (const set of filled) for (let at = 0; at < set.length; at++) marks[set[at]] = 1;
  return placesOf(marks, 1);
}

/** The places of `counts` that hold at least `least`. */
export function placesOf(counts: Uint8Array, least: number): Int32Array {
  const places: number[] = [];
  for (let at = 0; at < counts.length; at++) if (counts[at] >= least) places.push(at);
  return new Int32Array(places);
}
