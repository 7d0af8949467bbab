// Sets of doc ids, as bit sets.
import { allocate, allocateZeroed } from "./arena";
import { addMember, countMembers, measureSet, mergeSet } from "./bit-sets";
import { liveDocs, maxDoc } from "./documents";
import { ENTRY, getEnd } from "./lists";

export function markLive(): usize {
  return liveDocs;
}

export function markListed(list: usize, minValue: i32): usize {
  const set = allocateZeroed(measureSet(maxDoc));
  const end = getEnd(list);
  for (let entry = list + ENTRY; entry < end; entry += ENTRY)
    if (load<i32>(entry, 4) >= minValue) addMember(set, load<i32>(entry));
  return set;
}

export function combineSets(left: usize, right: usize, operation: i32): usize {
  const size = measureSet(maxDoc);
  const set = allocate(size);
  memory.copy(set, left, size);
  mergeSet(set, right, size, operation);
  return set;
}

export function countSet(set: usize): i32 {
  return countMembers(set, measureSet(maxDoc));
}

export function listSet(set: usize): usize {
  const docIds = allocate(4 * countSet(set));
  const size = measureSet(maxDoc);
  for (let offset = 0, out = docIds; offset < size; offset += 8) {
    for (let bits = load<u64>(set + offset); bits != 0; bits &= bits - 1, out += 4)
      store<i32>(out, (offset << 3) + (ctz(bits) as i32));
  }
  return docIds;
}
