// Reads a segment's sections through a cache of verified pages. Each kind of section has a ring of frames to itself,
// filled first in, first out. So long posting lists cannot evict a dictionary, and an address stays valid until the
// next read from the same kind of section.
//   segment  i32 doc base, i32 doc count, i32 size of all sections, the address of the pages' checksums, and then
//            for each section: i32 offset in the file, i32 size, i32 key base
// A page's key is its section's key base plus its number in the file. No two pages have the same key, and none has 0.
import { allocate, getInt, reserveScratch, SCRATCH_HANDLE, setInt } from "./arena";
import { computeChecksum, prepareChecksums } from "./checksum";
import { readSegment, rejectPage } from "./host";

const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;
const SECTION_KINDS = 16;
const HINT_COUNT = 1 << 16;
const MAX_READ_AHEAD = 8;

const ringStarts = memory.data(4 * SECTION_KINDS);
const ringSizes = memory.data(4 * SECTION_KINDS);
/** How many frames each ring has filled since it last wrapped. */
const ringFills = memory.data(4 * SECTION_KINDS);
/** The key after that of the last page that each ring was filled with, and how many pages were then read ahead. */
const nextKeys = memory.data(4 * SECTION_KINDS);
const aheadCounts = memory.data(4 * SECTION_KINDS);
/** For reads that are larger than their ring. */
const overflows = memory.data(SCRATCH_HANDLE * SECTION_KINDS);

let frames: usize = 0;
/** The key of the page in each frame. */
let frameKeys: usize = 0;
/** By the low bits of a key, the frame that its page was last put in. */
let hints: usize = 0;
let segment: usize = 0;

/** Must come before any release of the arena, as it takes new memory to be zero, and leaves it untouched. */
export function createCache(frameCount: i32): void {
  prepareChecksums();
  hints = allocate(4 * HINT_COUNT);
  frameKeys = allocate(4 * frameCount);
  frames = (allocate((frameCount + 1) << PAGE_BITS) + PAGE_SIZE - 1) & ~(PAGE_SIZE - 1);
}

export function limitRing(kind: i32, firstFrame: i32, frameCount: i32): void {
  setInt(ringStarts, kind, firstFrame);
  setInt(ringSizes, kind, frameCount);
}

export function enterSegment(address: usize): void {
  segment = address;
}

export function getDocBase(): i32 {
  return load<i32>(segment);
}

export function getDocCount(): i32 {
  return load<i32>(segment, 4);
}

export function getSectionSize(kind: i32): i32 {
  return load<i32>(segment + 12 * kind, 20);
}

/** Returns -1 if the page is not cached. */
function findFrame(key: i32): i32 {
  const frame = getInt(hints, key & (HINT_COUNT - 1));
  return getInt(frameKeys, frame) == key ? frame : -1;
}

/** The address of `size` bytes of a section, in one piece. */
export function read(kind: i32, offset: i32, size: i32): usize {
  if (size == 0) return frames;
  const start = load<u32>(segment + 12 * kind, 16) + (offset as u32);
  const page = (start >> PAGE_BITS) as i32;
  const count = (((start + size - 1) >> PAGE_BITS) as i32) - page + 1;
  const key = load<i32>(segment + 12 * kind, 24) + page;
  const frame = findFrame(key);
  let cached = 0;
  if (frame >= 0)
    do cached++;
    while (cached < count && getInt(frameKeys, frame + cached) == key + cached);
  const address =
    cached == count
      ? frames + (frame << PAGE_BITS)
      : fillFrames(kind, page, addReadAhead(kind, page, count, key), key);
  return address + (start & (PAGE_SIZE - 1));
}

/** A call of the system costs as much as three more pages, so while misses follow each other ever more are read. */
function addReadAhead(kind: i32, page: i32, count: i32, key: i32): i32 {
  const isSequential = abs(key - getInt(nextKeys, kind)) <= 1;
  const ahead = isSequential ? min(getInt(aheadCounts, kind) + 1, MAX_READ_AHEAD) : 0;
  const lastPage = ((load<u32>(segment + 12 * kind, 16) + getSectionSize(kind) - 1) >> PAGE_BITS) as i32;
  let total = count;
  while (total < count + ahead && page + total <= lastPage && findFrame(key + total) < 0) total++;
  setInt(aheadCounts, kind, ahead);
  setInt(nextKeys, kind, key + total);
  return total;
}

function loadPages(first: i32, count: i32, address: usize): void {
  const size = min(count << PAGE_BITS, load<i32>(segment, 8) - (first << PAGE_BITS));
  readSegment(first << PAGE_BITS, size, address);
  for (let done = 0, page = first; done < size; done += PAGE_SIZE, page++) {
    const checksum = computeChecksum(address + done, min(PAGE_SIZE, size - done));
    if (checksum != getInt(load<usize>(segment, 12), page)) rejectPage(page);
  }
}

/** Puts pages side by side in their ring. Those that are cached elsewhere are copied, and the rest loaded. */
function fillFrames(kind: i32, page: i32, count: i32, key: i32): usize {
  if (count > getInt(ringSizes, kind)) {
    const overflow = reserveScratch(overflows + SCRATCH_HANDLE * kind, count << PAGE_BITS);
    loadPages(page, count, overflow);
    return overflow;
  }
  const fill = getInt(ringFills, kind) + count > getInt(ringSizes, kind) ? 0 : getInt(ringFills, kind);
  const first = getInt(ringStarts, kind) + fill;
  const address = frames + (first << PAGE_BITS);
  setInt(ringFills, kind, fill + count);
  // The frames get their keys last, so that a load that throws leaves nothing behind.
  memory.fill(frameKeys + 4 * first, 0, 4 * count);
  for (let done = 0; done < count;) {
    const cached = findFrame(key + done);
    let run = 1;
    if (cached >= 0) memory.copy(address + (done << PAGE_BITS), frames + (cached << PAGE_BITS), PAGE_SIZE);
    else {
      while (done + run < count && findFrame(key + done + run) < 0) run++;
      loadPages(page + done, run, address + (done << PAGE_BITS));
    }
    done += run;
  }
  for (let index = 0; index < count; index++) {
    setInt(frameKeys, first + index, key + index);
    setInt(hints, (key + index) & (HINT_COUNT - 1), first + index);
  }
  return address;
}

/** Caches a whole section, if its ring has room that it has not yet filled. */
export function prefetch(kind: i32): void {
  const size = getSectionSize(kind);
  if (getInt(ringFills, kind) + (size >> PAGE_BITS) + 2 <= getInt(ringSizes, kind)) read(kind, 0, size);
}
