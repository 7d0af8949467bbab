// The blocks of a segment's four dictionaries, and a cursor over the two that have numeric keys.
import { addMember } from "./bit-sets";
import { getSectionSize, read } from "./pages";

/** A section's kind is its dictionary plus its part. */
export const ATOMS = 0;
export const COMPOUNDS = 4;
export const TRIGRAMS = 8;
export const GRAMS = 12;
const TABLE = 0;
const KEYS = 1;
const ENTRIES = 2;
const LISTS = 3;

/** The address after the last varint that was read. */
export let afterVarint: usize = 0;

export function readVarint(address: usize): i32 {
  const byte = load<u8>(address) as i32;
  afterVarint = address + 1;
  return byte < 0x80 ? byte : (readWideVarint(address) as i32);
}

function readWideVarint(address: usize): i64 {
  let value: i64 = 0;
  let at = address;
  for (let shift: i64 = 0, byte = 0x80; byte > 0x7f; shift += 7) {
    byte = load<u8>(at++);
    value |= ((byte & 0x7f) as i64) << shift;
  }
  afterVarint = at;
  return value;
}

export function countBlocks(dictionary: i32): i32 {
  return (getSectionSize(dictionary + TABLE) >> 3) - 1;
}

/** Of the block that was last read: where its entries end, and the offset of its first list. */
export let blockEnd: usize = 0;
export let firstListOffset = 0;

export function readBlock(dictionary: i32, block: i32): usize {
  const row = read(dictionary + TABLE, 8 * block, 12);
  const size = load<i32>(row, 8) - load<i32>(row);
  const entries = read(dictionary + ENTRIES, load<i32>(row), size);
  firstListOffset = load<i32>(row, 4);
  blockEnd = entries + size;
  return entries;
}

export function readList(dictionary: i32, offset: i32, size: i32): usize {
  return read(dictionary + LISTS, offset, size);
}

/** Adds the blocks of a stored block list to a set. */
export function addBlocks(set: usize, dictionary: i32, offset: i32, size: i32): void {
  let at = readList(dictionary, offset, size);
  const end = at + size;
  for (let block = 0; at < end;) {
    let gap = load<u8>(at++) as i32;
    if (gap > 0x7f) {
      gap = readVarint(at - 1);
      at = afterVarint;
    }
    block += gap;
    addMember(set, block);
  }
}

/** The keyed cursor's entry: its key, and where its list is. */
export let key: i64 = 0;
export let keyListOffset = 0;
export let keyListSize = 0;
let keyed = 0;
let nextKeyBlock = 0;
let keyAt: usize = 0;
let keysEnd: usize = 0;

function readFirstKey(block: i32): i64 {
  return load<f64>(read(keyed + KEYS, 8 * block, 8)) as i64;
}

/** Moves to the first key that is not below `wanted`. Returns false if there is none. */
export function seekKey(dictionary: i32, wanted: i64): bool {
  keyed = dictionary;
  let low = 0;
  for (let high = countBlocks(dictionary); high - low > 1;) {
    const middle = (low + high) >> 1;
    if (readFirstKey(middle) <= wanted) low = middle;
    else high = middle;
  }
  nextKeyBlock = low;
  keyAt = keysEnd;
  while (nextKey()) if (key >= wanted) return true;
  return false;
}

export function nextKey(): bool {
  if (keyAt < keysEnd) keyListOffset += keyListSize;
  else {
    if (nextKeyBlock == countBlocks(keyed)) return false;
    key = readFirstKey(nextKeyBlock);
    keyAt = readBlock(keyed, nextKeyBlock++);
    keysEnd = blockEnd;
    keyListOffset = firstListOffset;
  }
  key += readWideVarint(keyAt);
  keyListSize = readVarint(afterVarint);
  keyAt = afterVarint;
  return true;
}
