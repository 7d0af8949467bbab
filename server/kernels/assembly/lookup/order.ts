// Orders slots, which are indexes into an array of f64 keys, by falling key.
import { allocate, allocateZeroed, getInt, setInt } from "./arena";

function getKey(keys: usize, index: i32): f64 {
  return load<f64>(keys + 8 * index);
}

/** Writes the slots of the `wanted` greatest keys, and of any that tie with those. Returns how many they are. */
export function selectGreatest(keys: usize, count: i32, wanted: i32, slots: usize): i32 {
  // A heap of the greatest keys so far, with the least of them first.
  const heap = allocate(8 * wanted);
  for (let index = 0; index < wanted; index++) store<f64>(heap + 8 * index, -Infinity);
  for (let slot = 0; slot < count; slot++)
    if (getKey(keys, slot) > getKey(heap, 0)) replaceLeast(heap, wanted, getKey(keys, slot));
  const threshold = getKey(heap, 0);
  let selected = 0;
  for (let slot = 0; slot < count; slot++)
    if (getKey(keys, slot) >= threshold) setInt(slots, selected++, slot);
  return selected;
}

function replaceLeast(heap: usize, size: i32, key: f64): void {
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size) child += i32(getKey(heap, child + 1) < getKey(heap, child));
    if (getKey(heap, child) >= key) break;
    store<f64>(heap + 8 * at, getKey(heap, child));
    at = child;
  }
  store<f64>(heap + 8 * at, key);
}

/** One byte of an integer that rises as the key falls. */
function getDigit(keys: usize, slot: i32, digit: i32): i32 {
  const byte = load<u8>(keys + 8 * slot + digit) as i32;
  const isNegative = (load<i8>(keys + 8 * slot, 7) as i32) >> 7;
  return byte ^ (~isNegative & (digit == 7 ? 0x7f : 0xff));
}

/** A stable radix sort, a byte at a time. Returns the sorted slots, and spoils those given. */
export function sortByKey(keys: usize, slots: usize, count: i32): usize {
  let from = slots;
  let to = allocate(4 * count);
  for (let digit = 0; digit < 8; digit++) {
    if (!distribute(keys, from, to, count, digit)) continue;
    const sorted = to;
    to = from;
    from = sorted;
  }
  return from;
}

/** Returns false, having moved nothing, if all slots have the same digit. */
function distribute(keys: usize, from: usize, to: usize, count: i32, digit: i32): bool {
  const offsets = allocateZeroed(4 * 256);
  for (let index = 0; index < count; index++) {
    const value = getDigit(keys, getInt(from, index), digit);
    setInt(offsets, value, getInt(offsets, value) + 1);
  }
  for (let value = 0, offset = 0; value < 256; value++) {
    const size = getInt(offsets, value);
    if (size == count) return false;
    setInt(offsets, value, offset);
    offset += size;
  }
  for (let index = 0; index < count; index++) {
    const value = getDigit(keys, getInt(from, index), digit);
    setInt(to, getInt(offsets, value), getInt(from, index));
    setInt(offsets, value, getInt(offsets, value) + 1);
  }
  return true;
}
