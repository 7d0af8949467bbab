// A list pairs ascending doc ids with a value each:
//   i32 length, 4 bytes of padding, then i32 doc id and i32 value for each entry
import { allocate, trimAllocation } from "./arena";
import { getDocBase, getDocCount } from "./pages";

export const ENTRY = 8;

export function getLength(list: usize): i32 {
  return load<i32>(list);
}

export function getEnd(list: usize): usize {
  return list + ENTRY + ENTRY * getLength(list);
}

/** Nothing else may be allocated until `finishList`. */
export function beginList(maxLength: i32): usize {
  return allocate(ENTRY + ENTRY * maxLength);
}

export function finishList(list: usize, end: usize): usize {
  store<i32>(list, ((end - list) >> 3) - 1);
  trimAllocation(end);
  return list;
}

export function putEntry(entry: usize, docId: i32, value: i32): void {
  store<i32>(entry, docId);
  store<i32>(entry, value, 4);
}

/** Whether the list has a document of the current segment. */
export function hasSegmentDocs(list: usize): bool {
  let low = 0;
  for (let high = getLength(list); low < high;) {
    const middle = (low + high) >> 1;
    if (load<i32>(list + ENTRY * middle, ENTRY) < getDocBase()) low = middle + 1;
    else high = middle;
  }
  return low < getLength(list) && load<i32>(list + ENTRY * low, ENTRY) < getDocBase() + getDocCount();
}
