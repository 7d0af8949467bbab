// A cursor over the atom dictionary, and how a pattern lies in its current atom.
import { findMember, measureSet } from "./bit-sets";
import {
  afterVarint,
  ATOMS,
  blockEnd,
  countBlocks,
  firstListOffset,
  readBlock,
  readVarint,
} from "./dictionary";
import { findNeedle, getNeedleLength, hasNeedleAt, isAtEnd, isAtStart, isPartBoundary } from "./patterns";
import { addPostings, MIDDLE, PART, START, WHOLE } from "./postings";

export const ATOMS_PER_BLOCK = 32;
export const EMPTY_ATOM = 0;

/** Where one end of a match lies: inside a part, between two parts of an identifier, or at the edge. */
export const INSIDE = 0;
export const AT_PART = 1;
export const AT_EDGE = 2;

export let atomId = 0;
export let atomStart: usize = 0;
export let atomEnd: usize = 0;
/** The atom's three lists lie end to end from this offset. */
export let listsOffset = 0;
export let aloneSize = 0;
export let joinedSize = 0;
export let blocksSize = 0;
let nextEntry: usize = 0;
let entriesEnd: usize = 0;

function openBlock(block: i32): void {
  nextEntry = readBlock(ATOMS, block);
  entriesEnd = blockEnd;
  listsOffset = firstListOffset;
  aloneSize = joinedSize = blocksSize = 0;
  atomId = block * ATOMS_PER_BLOCK - 1;
}

function nextAtom(): bool {
  if (nextEntry >= entriesEnd) return false;
  atomId++;
  listsOffset += aloneSize + joinedSize + blocksSize;
  const head = readVarint(nextEntry);
  atomStart = afterVarint;
  atomEnd = nextEntry = atomStart + (head >>> 3);
  aloneSize = head & 1 ? readListSize() : 0;
  joinedSize = head & 2 ? readListSize() : 0;
  blocksSize = head & 4 ? readListSize() : 0;
  return true;
}

function readListSize(): i32 {
  const size = readVarint(nextEntry);
  nextEntry = afterVarint;
  return size;
}

/**
 * Passes over atoms whose text ends at or before `address`, up to the id `lastId`. They matter only for the total size
 * of their lists. It stops early at an entry with a varint of more than one byte, which is left to `nextAtom`.
 */
function skipShortEntries(address: usize, lastId: i32): void {
  let at = nextEntry;
  let id = atomId;
  let listBytes: u32 = 0;
  for (const end = entriesEnd; at < end && id < lastId; id++) {
    const head = load<u8>(at) as i32;
    const textEnd = at + 1 + (head >> 3);
    if (head > 0x7f || textEnd > address) break;
    const listCount = popcnt(head & 7);
    const sizes = load<u32>(textEnd) & ((1 << (listCount << 3)) - 1);
    if (sizes & 0x808080) break;
    listBytes += (sizes & 0xff) + ((sizes >> 8) & 0xff) + (sizes >> 16);
    at = textEnd + listCount;
  }
  nextEntry = at;
  atomId = id;
  listsOffset += listBytes;
}

export function seekAtom(id: i32): void {
  openBlock(id / ATOMS_PER_BLOCK);
  do skipShortEntries(entriesEnd, id - 1);
  while (nextAtom() && atomId < id);
}

/** Advances to the next atom whose text ends after `address`. */
function skipTo(address: usize): bool {
  do {
    skipShortEntries(address, i32.MAX_VALUE);
    if (!nextAtom()) return false;
  } while (atomEnd <= address);
  return true;
}

export function measureAtomBlocks(): i32 {
  return measureSet(countBlocks(ATOMS));
}

export function visitAtoms(blocks: usize, visit: () => void): void {
  const size = measureAtomBlocks();
  for (let block = findMember(blocks, size, 0); block >= 0; block = findMember(blocks, size, block + 1)) {
    openBlock(block);
    while (nextAtom()) visit();
  }
}

/**
 * Visits every atom of the blocks that contains the needle, and possibly others. It searches a block's raw bytes,
 * which is faster than decoding each entry.
 */
export function visitCandidateAtoms(blocks: usize, pattern: usize, visit: () => void): void {
  const size = measureAtomBlocks();
  for (let block = findMember(blocks, size, 0); block >= 0; block = findMember(blocks, size, block + 1)) {
    openBlock(block);
    let at = findNeedle(pattern, nextEntry, entriesEnd);
    for (; at != 0 && skipTo(at); at = findNeedle(pattern, nextEntry, entriesEnd)) visit();
  }
}

/** The pattern's next occurrence in the atom, at or after `from`; 0 if there is none. */
export function findInAtom(pattern: usize, from: usize): usize {
  if (!isAtStart(pattern) && !isAtEnd(pattern)) return findNeedle(pattern, from, atomEnd);
  const length = getNeedleLength(pattern);
  const at = isAtEnd(pattern) ? atomEnd - length : atomStart;
  const fits = at >= from && at + length <= atomEnd && (at == atomStart || !isAtStart(pattern));
  return fits && length > 0 && hasNeedleAt(pattern, at) ? at : 0;
}

export function classifyBoundary(at: usize): i32 {
  if (at == atomStart || at == atomEnd) return AT_EDGE;
  const after = at + 1 < atomEnd ? load<u8>(at + 1) : 0;
  return isPartBoundary(load<u8>(at - 1), load<u8>(at), after) ? AT_PART : INSIDE;
}

export function computeFit(left: i32, right: i32): i32 {
  if (left == INSIDE) return MIDDLE;
  if (right == INSIDE) return START;
  return left == AT_EDGE && right == AT_EDGE ? WHOLE : PART;
}

/** Adds the documents where the atom is a whole token, and those where it is in a compound. A fit of 0 adds none. */
export function addAtomPostings(aloneFit: i32, joinedFit: i32): void {
  if (aloneFit > 0 && aloneSize > 0) addPostings(ATOMS, listsOffset, aloneSize, aloneFit);
  if (joinedFit > 0 && joinedSize > 0) addPostings(ATOMS, listsOffset + aloneSize, joinedSize, joinedFit);
}
