// The memory of one segment, which is given up as a whole. A block has a power of two as its size, and can be released
// for reuse. A record has any size, and never moves. Neither is cleared.
import { throwOutOfMemory } from "./host";

const PAGE_BITS = 16;
const MAX_PAGES = 0xffff;
const SIZE_CLASSES = 32;
/** Small blocks and records are cut from blocks of this size. */
const CHUNK_BITS = 16;
const CHUNK_BYTES: usize = 1 << CHUNK_BITS;
/** Loads may run this far past the end of anything. */
const READ_AHEAD = 64;
export const VECTOR_BYTES: usize = 16;

/** For each size, the first released block. Each holds the address of the next. */
const freeLists = memory.data(4 * SIZE_CLASSES);
let top: usize = 0;
let nextRecord: usize = 0;
let recordsEnd: usize = 0;

export function resetHeap(): void {
  memory.fill(freeLists, 0, 4 * SIZE_CLASSES);
  top = __heap_base;
  nextRecord = recordsEnd = 0;
}

function extendHeap(size: usize): usize {
  const start = (top + 63) & ~63;
  const needed = (((start as u64) + size + READ_AHEAD) >> PAGE_BITS) as i32;
  const pages = memory.size();
  if (needed >= pages) {
    const wanted = min(max(needed + 1, pages + (pages >> 2)), MAX_PAGES);
    if (needed >= wanted || memory.grow(wanted - pages) < 0) throwOutOfMemory();
  }
  top = start + size;
  return start;
}

/** A block of `1 << sizeBits` bytes. */
export function allocateBlock(sizeBits: i32): usize {
  if (sizeBits >= SIZE_CLASSES) throwOutOfMemory();
  let bits = sizeBits;
  while (bits < SIZE_CLASSES && load<usize>(freeLists + 4 * bits) == 0) bits++;
  let block: usize;
  if (bits < SIZE_CLASSES) {
    block = load<usize>(freeLists + 4 * bits);
    store<usize>(freeLists + 4 * bits, load<usize>(block));
  } else {
    bits = max(sizeBits, CHUNK_BITS);
    block = extendHeap((1 as usize) << bits);
  }
  while (bits-- > sizeBits) releaseBlock(block + ((1 as usize) << bits), bits);
  return block;
}

export function allocateClearBlock(sizeBits: i32): usize {
  const block = allocateBlock(sizeBits);
  memory.fill(block, 0, (1 as usize) << sizeBits);
  return block;
}

export function releaseBlock(block: usize, sizeBits: i32): void {
  store<usize>(block, load<usize>(freeLists + 4 * sizeBits));
  store<usize>(freeLists + 4 * sizeBits, block);
}

/** Until the next record is allocated, VECTOR_BYTES after this one may be overwritten. */
export function allocateRecord(size: usize): usize {
  if (size + VECTOR_BYTES > recordsEnd - nextRecord) {
    if (size > CHUNK_BYTES >> 4) return extendHeap(size + VECTOR_BYTES);
    nextRecord = allocateBlock(CHUNK_BITS);
    recordsEnd = nextRecord + CHUNK_BYTES;
  }
  const record = nextRecord;
  nextRecord += (size + 3) & ~3;
  return record;
}

export function allocateClearRecord(size: usize): usize {
  const record = allocateRecord(size);
  for (let at: usize = 0; at < size; at += VECTOR_BYTES) v128.store(record + at, i8x16.splat(0));
  return record;
}

/** May write up to VECTOR_BYTES too many. `memory.copy` calls out of WebAssembly, which costs more than a short copy. */
export function copyBytes(target: usize, source: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += VECTOR_BYTES) v128.store(target + at, v128.load(source + at));
}

const loadedSum = memory.data(4);

/**
 * WebAssembly has no prefetch. But in a loop that does little else than load, the processor waits for many cache misses
 * at once. Such a loop passes the sum of what it loaded here, so that the compiler does not remove it.
 */
export function keepLoads(sum: u32): void {
  store<u32>(loadedSum, sum);
}
