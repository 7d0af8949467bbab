// Narrows a search to some blocks of atoms, by the trigram dictionary. A set that is returned lasts until the next call.
import { getInt, reserveScratch, SCRATCH_HANDLE, setInt } from "./arena";
import { measureAtomBlocks } from "./atoms";
import { addMember, AND, countMembers, findMember, mergeSet, OR, reserveEmptySet } from "./bit-sets";
import {
  addBlocks,
  ATOMS,
  countBlocks,
  key,
  keyListOffset,
  keyListSize,
  nextKey,
  seekKey,
  TRIGRAMS,
} from "./dictionary";
import { getNeedle, getNeedleLength, isAtEnd, isAtStart, loadLowerCase } from "./patterns";

/** Intersecting more block lists than this rarely eliminates another block. */
const MAX_LISTS = 4;
/** Scanning a block takes about as long as reading this many bytes of a block list that might eliminate it. */
const LIST_BYTES_PER_BLOCK = 200;
/** The most trigrams that one edit can change. A transposition changes this many. */
const TRIGRAMS_PER_EDIT = 4;
const PART_START = 0xff;

const foundScratch = memory.data(SCRATCH_HANDLE);
const listScratch = memory.data(SCRATCH_HANDLE);
const partScratch = memory.data(SCRATCH_HANDLE);
const countScratch = memory.data(SCRATCH_HANDLE);
/** The shortest lists so far, shortest first, and room for one more. */
const listOffsets = memory.data(4 * (MAX_LISTS + 1));
const listSizes = memory.data(4 * (MAX_LISTS + 1));

/** The length of the needle when it is padded as atoms are: with a zero before an anchored start, two after an end. */
function measurePadded(pattern: usize): i32 {
  return getNeedleLength(pattern) + (isAtStart(pattern) ? 1 : 0) + (isAtEnd(pattern) ? 2 : 0);
}

function getTrigram(pattern: usize, position: i32): i32 {
  const first = position - (isAtStart(pattern) ? 1 : 0);
  let trigram = 0;
  for (let at = first; at < first + 3; at++)
    trigram =
      (trigram << 8) |
      (at >= 0 && at < getNeedleLength(pattern) ? loadLowerCase(getNeedle(pattern) + at) : 0);
  return trigram;
}

function seekTrigram(trigram: i32): bool {
  return seekKey(TRIGRAMS, trigram) && key == trigram;
}

function decodeBlocks(offset: i32, size: i32): usize {
  const blocks = reserveEmptySet(listScratch, measureAtomBlocks());
  addBlocks(blocks, TRIGRAMS, offset, size);
  return blocks;
}

/** The blocks that may have an atom that contains the pattern. */
export function findBlocks(pattern: usize): usize {
  const size = measureAtomBlocks();
  const blocks = reserveEmptySet(foundScratch, size);
  const length = measurePadded(pattern);
  if (getNeedleLength(pattern) == 0) return blocks;
  if (length < 3) {
    const first = getTrigram(pattern, 0);
    const last = first | (length == 1 ? 0xffff : 0xff);
    for (let has = seekKey(TRIGRAMS, first); has && key <= last; has = nextKey())
      addBlocks(blocks, TRIGRAMS, keyListOffset, keyListSize);
    return blocks;
  }
  let count = 0;
  for (let position = 0; position + 3 <= length; position++) {
    if (!seekTrigram(getTrigram(pattern, position))) return blocks;
    let rank = count;
    for (; rank > 0 && getInt(listSizes, rank - 1) > keyListSize; rank--) {
      setInt(listOffsets, rank, getInt(listOffsets, rank - 1));
      setInt(listSizes, rank, getInt(listSizes, rank - 1));
    }
    setInt(listOffsets, rank, keyListOffset);
    setInt(listSizes, rank, keyListSize);
    count = min(count + 1, MAX_LISTS);
  }
  addBlocks(blocks, TRIGRAMS, getInt(listOffsets, 0), getInt(listSizes, 0));
  for (let rank = 1; rank < count; rank++) {
    if (getInt(listSizes, rank) > LIST_BYTES_PER_BLOCK * (countMembers(blocks, size) - 1)) break;
    mergeSet(blocks, decodeBlocks(getInt(listOffsets, rank), getInt(listSizes, rank)), size, AND);
  }
  return blocks;
}

/**
 * The blocks that may have an atom, or a part of one, that starts with a text of at least three bytes. `pattern` is
 * that text unanchored, and `atStart` is the same text anchored at its start.
 */
export function findPartBlocks(pattern: usize, atStart: usize): usize {
  const size = measureAtomBlocks();
  const blocks = reserveEmptySet(partScratch, size);
  if (seekTrigram((PART_START << 16) | (getTrigram(pattern, 0) >> 8))) {
    addBlocks(blocks, TRIGRAMS, keyListOffset, keyListSize);
    mergeSet(blocks, findBlocks(pattern), size, AND);
  }
  mergeSet(blocks, findBlocks(atStart), size, OR);
  return blocks;
}

/** The blocks that may have an atom that contains the pattern within `edits` edits; 0 if trigrams cannot tell. */
export function findFuzzyBlocks(pattern: usize, edits: i32): usize {
  const trigramCount = measurePadded(pattern) - 2;
  const intact = trigramCount - TRIGRAMS_PER_EDIT * edits;
  if (intact < 1) return 0;
  // Outside ASCII one edit changes several bytes.
  for (let at = 0; at < getNeedleLength(pattern); at++)
    if (load<u8>(getNeedle(pattern) + at) > 0x7f) return 0;
  const size = measureAtomBlocks();
  const blocks = reserveEmptySet(foundScratch, size);
  const counts = reserveScratch(countScratch, 8 * size);
  memory.fill(counts, 0, 8 * size);
  for (let position = 0; position < trigramCount; position++) {
    if (!seekTrigram(getTrigram(pattern, position))) continue;
    const listed = decodeBlocks(keyListOffset, keyListSize);
    for (let block = findMember(listed, size, 0); block >= 0; block = findMember(listed, size, block + 1)) {
      const count = (load<u8>(counts + block) as i32) + 1;
      store<u8>(counts + block, count);
      if (count == intact) addMember(blocks, block);
    }
  }
  return blocks;
}

export function markAllBlocks(): usize {
  const blocks = reserveEmptySet(foundScratch, measureAtomBlocks());
  for (let block = countBlocks(ATOMS) - 1; block >= 0; block--) addMember(blocks, block);
  return blocks;
}
