// What the kernel knows of each document of the snapshot, by doc id.
import { allocateZeroed } from "./arena";
import { addMember, measureSet } from "./bit-sets";

export let maxDoc = 0;
/** f32 each. A deleted or skipped document's weight is 0. */
export let weights: usize = 0;
export let lengthNorms: usize = 0;
/** A byte each. */
export let roles: usize = 0;
export let liveDocs: usize = 0;
/** The accumulator: the i32 stats of the term that is being looked up. All zeros between lookups. */
export let sums: usize = 0;
/** A byte for each 16 documents: 0xff if any of them has a sum, or else 0. */
export let summedGroups: usize = 0;

export function setDocuments(
  count: i32,
  weightsAddress: usize,
  normsAddress: usize,
  rolesAddress: usize,
): void {
  maxDoc = count;
  weights = weightsAddress;
  roles = rolesAddress;
  lengthNorms = normsAddress;
  sums = allocateZeroed(4 * count + 64);
  summedGroups = allocateZeroed((count >> 4) + 32);
  liveDocs = allocateZeroed(measureSet(count));
  for (let docId = 0; docId < count; docId++)
    if (load<f32>(weights + 4 * docId) != 0) addMember(liveDocs, docId);
}
