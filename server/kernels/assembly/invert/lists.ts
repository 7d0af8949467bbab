// Posting lists and block lists. They grow in their stored form (format/lists.ts), which is a sixth of the size of a
// log of postings and needs no sorting afterwards.
import { allocateBlock, copyBytes, releaseBlock } from "./heap";

/** A count is tf << 1 | prominent. These are the increments for one occurrence, and for marking a term prominent. */
export const OCCURRENCE: u32 = 2;
export const PROMINENT: u32 = 1;

const MAX_TF = 127;
const LONG_FORM = 3;
/** A list always has room for this many more bytes, so that they can be written with one store. */
const HEADROOM = 4;
const INLINE_BITS = 3;

/** All zeros is an empty list. */
@unmanaged
export class List {
  /** The last posting, or the last block plus one. */
  last!: u32;
  size!: u32;
  /** The bytes themselves while they fit, since most lists are that short; then the address of their block. */
  storage!: u64;
}

/** A posting list, with its term's count in the document that is being read. */
@unmanaged
export class Postings extends List {
  count!: u32;
}

function capacityBits(size: u32): i32 {
  return 32 - clz((size + HEADROOM - 1) | ((1 << INLINE_BITS) - 1));
}

export function listBytes(list: List): usize {
  const inline = changetype<usize>(list) + offsetof<List>("storage");
  return select<usize>(inline, load<usize>(inline), list.size <= (1 << INLINE_BITS) - HEADROOM);
}

/** Appends the `count` low bytes of `bytes`. */
function append(list: List, bytes: u32, count: u32): void {
  const size = list.size;
  const start = listBytes(list);
  store<u32>(start + size, bytes);
  list.size = size + count;
  if (capacityBits(size + count) != capacityBits(size)) moveList(list, start, capacityBits(size));
}

function moveList(list: List, start: usize, oldBits: i32): void {
  const block = allocateBlock(oldBits + 1);
  copyBytes(block, start, list.size);
  if (oldBits > INLINE_BITS) releaseBlock(start, oldBits);
  list.storage = block;
}

/**
 * Appends a number below 2^21 as a varint, and then `suffix` if `suffixSize` is 1. It has no branch, since the sizes
 * are unpredictable.
 */
function appendVarint(list: List, value: u32, suffix: u32, suffixSize: u32): void {
  const hasSecond = u32(value >= 1 << 7);
  const hasThird = u32(value >= 1 << 14);
  const digits = (value & 0x7f) | ((value << 1) & 0x7f00) | ((value << 2) & 0x7f0000);
  const size = 1 + hasSecond + hasThird;
  append(list, digits | (hasSecond << 7) | (hasThird << 15) | (suffix << (8 * size)), size + suffixSize);
}

/** Documents must come in ascending order, with ids below 2^19. */
export function appendPosting(list: List, docId: u32, count: u32): void {
  const capped = min<u32>(count, (MAX_TF << 1) | (count & PROMINENT));
  const form = select<u32>(LONG_FORM, min<u32>((capped >> 1) - 1, LONG_FORM), capped & PROMINENT);
  const gap = docId - (list.last >> 8);
  list.last = (docId << 8) | capped;
  appendVarint(list, (gap << 2) | form, capped, u32(form == LONG_FORM));
}

/** Blocks must come in ascending order, and be below 2^21. A repeated one is left out. */
export function appendBlock(list: List, block: u32): void {
  const last = list.last;
  if (last > block) return;
  list.last = block + 1;
  appendVarint(list, block - (max<u32>(last, 1) - 1), 0, 0);
}

export const NO_POSTING: u32 = 0;

/** The posting of a list that has exactly one; otherwise NO_POSTING. */
export function onlyPosting(list: List): u32 {
  let code: u32 = 0;
  for (let at = listBytes(list), shift = 0, byte: u32 = 0x80; byte > 0x7f; shift += 7) {
    byte = load<u8>(at++);
    code |= (byte & 0x7f) << shift;
  }
  return code >> 2 == list.last >> 8 ? list.last : NO_POSTING;
}
