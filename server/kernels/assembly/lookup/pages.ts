// Reads a segment's sections through a cache of verified pages. Each kind of section has a ring of frames to itself,
// filled first in, first out. So long posting lists cannot evict a dictionary, and an address stays valid until the
// next read from the same kind of section.
//   segment  i32 doc base, i32 doc count, then for each section: i32 offset in the file, i32 size, i32 key base
// A page's key is its section's key base plus its number in the file. No two pages have the same key, and none has 0.
import { allocate, getInt, reserveScratch, SCRATCH_HANDLE, setInt } from "./arena";
import { loadPages } from "./host";

const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;
const SECTION_KINDS = 16;
const HINT_COUNT = 1 << 16;

const ringStarts = memory.data(4 * SECTION_KINDS);
const ringSizes = memory.data(4 * SECTION_KINDS);
/** How many frames each ring has filled since it last wrapped. */
const ringFills = memory.data(4 * SECTION_KINDS);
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
  return load<i32>(segment + 12 * kind, 12);
}

/** Returns -1 if the page is not cached. */
function findFrame(key: i32): i32 {
  const frame = getInt(hints, key & (HINT_COUNT - 1));
  return getInt(frameKeys, frame) == key ? frame : -1;
}

/** The address of `size` bytes of a section, in one piece. */
export function read(kind: i32, offset: i32, size: i32): usize {
  if (size == 0) return frames;
  const start = load<u32>(segment + 12 * kind, 8) + (offset as u32);
  const page = (start >> PAGE_BITS) as i32;
  const count = (((start + size - 1) >> PAGE_BITS) as i32) - page + 1;
  const key = load<i32>(segment + 12 * kind, 16) + page;
  const frame = findFrame(key);
  let cached = 0;
  if (frame >= 0)
    do cached++;
    while (cached < count && getInt(frameKeys, frame + cached) == key + cached);
  const address = cached == count ? frames + (frame << PAGE_BITS) : fillFrames(kind, page, count, key);
  return address + (start & (PAGE_SIZE - 1));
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
