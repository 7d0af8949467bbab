// Posting lists and block lists. They grow in their stored form (format/lists.ts), which is far smaller than a
// log of postings and needs no sorting afterwards.
import { allocateBlock, copyBytes, keepLoads, releaseBlock } from "./heap";

/** A count is tf << 1 | prominent. These are the increments for one occurrence, and for marking a term prominent. */
export const OCCURRENCE: u32 = 2;
export const PROMINENT: u32 = 1;

const MAX_TF = 127;
const LONG_FORM = 3;
/** A list always has room for this many more bytes, so that they can be written with one store. */
const HEADROOM: u32 = 4;
const INLINE_BITS = 3;

export const NO_POSTING: u32 = 0;

function capacityBits(size: u32): i32 {
  return 32 - clz((size + HEADROOM - 1) | ((1 << INLINE_BITS) - 1));
}

/** All zeros is an empty list. */
@unmanaged
export class List {
  /** The last posting, or the last block plus one. */
  private last!: u32;
  size!: u32;
  /** The bytes themselves while they fit, since most lists are that short; then the address of their block. */
  private storage!: u64;

  @inline
  get start(): usize {
    const inside = changetype<usize>(this) + offsetof<List>("storage");
    return select<usize>(inside, load<usize>(inside), this.size <= (1 << INLINE_BITS) - HEADROOM);
  }

  /** The posting of a list that has exactly one; otherwise NO_POSTING. */
  get onlyPosting(): u32 {
    if (this.size > HEADROOM) return NO_POSTING;
    let code: u32 = 0;
    for (let at = this.start, shift = 0, byte: u32 = 0x80; byte > 0x7f; shift += 7) {
      byte = load<u8>(at++);
      code |= (byte & 0x7f) << shift;
    }
    return code >> 2 == this.last >> 8 ? this.last : NO_POSTING;
  }

  /** Documents must come in ascending order, with ids below 2^19. */
  @inline
  appendPosting(docId: u32, count: u32): void {
    const capped = min<u32>(count, (MAX_TF << 1) | (count & PROMINENT));
    const form = select<u32>(LONG_FORM, min<u32>((capped >> 1) - 1, LONG_FORM), capped & PROMINENT);
    const gap = docId - (this.last >> 8);
    this.last = (docId << 8) | capped;
    this.appendVarint((gap << 2) | form, capped, u32(form == LONG_FORM));
  }

  /** Blocks must come in ascending order, and be below 2^21. A repeated one is left out. */
  @inline
  appendBlock(block: u32): void {
    const last = this.last;
    if (last > block) return;
    this.last = block + 1;
    this.appendVarint(block - (max<u32>(last, 1) - 1), 0, 0);
  }

  /**
   * Appends a number below 2^21 as a varint, and then `suffix` if `suffixSize` is 1. It does not branch on their sizes,
   * which are unpredictable.
   */
  @inline
  private appendVarint(value: u32, suffix: u32, suffixSize: u32): void {
    const hasSecond = u32(value >= 1 << 7);
    const hasThird = u32(value >= 1 << 14);
    const digits = (value & 0x7f) | ((value << 1) & 0x7f00) | ((value << 2) & 0x7f0000);
    const width = 1 + hasSecond + hasThird;
    const size = this.size;
    const start = this.start;
    store<u32>(start + size, digits | (hasSecond << 7) | (hasThird << 15) | (suffix << (8 * width)));
    this.size = size + width + suffixSize;
    if (capacityBits(this.size) != capacityBits(size)) this.grow(start, capacityBits(size));
  }

  private grow(start: usize, oldBits: i32): void {
    const block = allocateBlock(oldBits + 1);
    copyBytes(block, start, this.size);
    if (oldBits > INLINE_BITS) releaseBlock(start, oldBits);
    this.storage = block;
  }
}

/** A posting list, with its term's count in the document that is being read. */
@unmanaged
export class Postings extends List {
  count!: u32;
}

export function appendPosting(list: List, docId: u32, count: u32): void {
  list.appendPosting(docId, count);
}

/** Brings the ends of the lists in an array of addresses into the processor's cache. */
export function prefetchLists(from: usize, to: usize): void {
  let sum: u32 = 0;
  for (let at = from; at < to; at += 4) sum += load<u8>(load<List>(at).start + load<List>(at).size);
  keepLoads(sum);
}
