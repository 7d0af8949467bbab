import type { SortOrder } from "../../../../shared/search";
import type { Snapshot } from "./snapshot";
import { withKernel } from "./snapshot-reader";

/** A first page rarely goes past this many candidates. */
const FIRST_SORTED = 96;
const GROWTH = 8;
/** With more ties than this, comparing their paths costs more than sorting all paths once for the snapshot. */
const MAX_TIES = 2000;
/** Past this many, selecting the first candidates costs more than sorting all. */
const MAX_SELECTED = 8000;

/**
 * Hands out candidates in the order of query/order.ts, sorting only as many as are likely to be asked for. A
 * candidate's slot is its index in `docIds` and `scores`. Without a sort order, the slots come as they are.
 */
export class CandidateOrder {
  /** The first slots in order. */
  private sorted: Int32Array = new Int32Array(0);
  private taken = 0;
  /** By slot. A greater key comes first, and paths decide among equal ones. */
  private keys?: Float64Array;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly docIds: Int32Array,
    private readonly scores: Float64Array,
    private readonly sort: SortOrder | undefined,
  ) {
    if (!sort) this.sorted = docIds.map((_, slot) => slot);
  }

  /** The next slots, at most `count`. */
  take(count: number): Int32Array {
    const end = Math.min(this.taken + count, this.docIds.length);
    if (end > this.sorted.length)
      this.sorted = this.sortFirst(Math.max(FIRST_SORTED, end, GROWTH * this.taken));
    const slots = this.sorted.subarray(this.taken, end);
    this.taken = end;
    return slots;
  }

  private sortFirst(wanted: number): Int32Array {
    const keys = (this.keys ??= this.computeKeys());
    const count = Math.min(wanted, keys.length);
    if (count <= MAX_SELECTED) {
      const first = withKernel((kernel) => kernel.orderGreatest(keys, count));
      if (hasFewTies(first, keys)) return this.breakTies(first, keys);
    }
    const byPath = this.listSlotsByPath();
    return withKernel((kernel) => kernel.sortByKey(keys, byPath));
  }

  private computeKeys(): Float64Array {
    const { snapshot, docIds, sort = "path" } = this;
    if (sort === "relevance") return this.scores;
    const keys = new Float64Array(docIds.length);
    if (sort === "path" || sort === "-path") return keys;
    const isBySize = sort.endsWith("size");
    const sign = sort.startsWith("-") ? 1 : -1;
    for (let slot = 0; slot < docIds.length; slot++) {
      const {
        segment: { files },
        docBase,
      } = snapshot.leaf(docIds[slot]);
      keys[slot] =
        sign * (isBySize ? files.size(docIds[slot] - docBase) : files.modified(docIds[slot] - docBase));
    }
    return keys;
  }

  /** Sorts each run of equal keys by path. */
  private breakTies(slots: Int32Array, keys: Float64Array): Int32Array {
    const { snapshot, docIds } = this;
    const sign = this.sort === "-path" ? -1 : 1;
    const compare = (left: number, right: number): number =>
      sign * snapshot.comparePaths(docIds[left], docIds[right]);
    for (let start = 0, end = 1; start < slots.length; start = end++) {
      while (end < slots.length && keys[slots[end]] === keys[slots[start]]) end++;
      if (end - start > 1) slots.set([...slots.subarray(start, end)].sort(compare), start);
    }
    return slots;
  }

  private listSlotsByPath(): Int32Array {
    const { snapshot, docIds } = this;
    const slotsByDocId = new Int32Array(snapshot.maxDoc).fill(-1);
    for (let slot = 0; slot < docIds.length; slot++) slotsByDocId[docIds[slot]] = slot;
    const byPath = snapshot.sortByPath();
    const slots = new Int32Array(docIds.length);
    for (let at = 0, count = 0; count < slots.length; at++)
      if (slotsByDocId[byPath[at]] >= 0) slots[count++] = slotsByDocId[byPath[at]];
    return this.sort === "-path" ? slots.reverse() : slots;
  }
}

function hasFewTies(slots: Int32Array, keys: Float64Array): boolean {
  let ties = 0;
  for (let at = 1; at < slots.length && ties <= MAX_TIES; at++)
    if (keys[slots[at]] === keys[slots[at - 1]]) ties++;
  return ties <= MAX_TIES;
}
