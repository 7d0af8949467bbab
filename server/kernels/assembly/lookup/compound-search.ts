// Finds compounds by substring. The text comes split at its underscores into pieces, and each piece is matched against
// atoms. The atoms' block lists narrow the search to some blocks of compounds, which are scanned for those atom ids
// in sequence.
import { allocateZeroed, getInt, reserveScratch, SCRATCH_HANDLE, setInt } from "./arena";
import {
  aloneSize,
  AT_EDGE,
  AT_PART,
  atomEnd,
  atomId,
  ATOMS_PER_BLOCK,
  atomStart,
  blocksSize,
  classifyBoundary,
  computeFit,
  EMPTY_ATOM,
  findInAtom,
  joinedSize,
  listsOffset,
  measureAtomBlocks,
  seekAtom,
  visitCandidateAtoms,
} from "./atoms";
import { addMember, AND, countMembers, findMember, measureSet, mergeSet, reserveEmptySet } from "./bit-sets";
import {
  addBlocks,
  afterVarint,
  ATOMS,
  blockEnd,
  COMPOUNDS,
  countBlocks,
  firstListOffset,
  readBlock,
  readVarint,
} from "./dictionary";
import { getNeedleLength, isAtEnd, isAtStart } from "./patterns";
import { addPostings } from "./postings";
import { findBlocks } from "./trigrams";
import { countIfFrequent, offerWord } from "./words";

const MAX_PIECES = 12;
/** A shorter piece that is not anchored at both ends matches too many atoms to list them in advance. */
const MIN_SELECTIVE_LENGTH = 3;
/** With at most this many blocks left, scanning them is faster than narrowing further. */
const MAX_BLOCKS_TO_SCAN = 2;
const SAME_LIST = 0x80;
const MAX_SHARED = 15;
const UNDERSCORE = 0x5f;

// What is known of an atom, in an i32 of marks: a bit for each piece that matches it, a bit for each piece that has
// been tried on it, then the boundaries at which the first piece starts and the last one ends.
const TRIED_SHIFT = MAX_PIECES;
const LEFT_SHIFT = 2 * MAX_PIECES;
const RIGHT_SHIFT = LEFT_SHIFT + 2;

const markedScratch = memory.data(SCRATCH_HANDLE);
const blockScratch = memory.data(SCRATCH_HANDLE);
const pieceBlockScratch = memory.data(SCRATCH_HANDLE);
const atomIdScratch = memory.data(SCRATCH_HANDLE);
const textScratch = memory.data(SCRATCH_HANDLE);

/** The patterns of the pieces, by position. */
let pieces: usize = 0;
let pieceCount = 0;
let endsCompound: bool = false;
/** By atom id. All zeros between searches. */
let marks: usize = 0;
/** The blocks of atoms that have marks. */
let markedBlocks: usize = 0;
/** A bit for each piece whose matching atoms are all marked. */
let listedPieces = 0;
/** The listed piece that is in the fewest blocks, and so rejects the most compounds. */
let rarestPiece = 0;
let currentPiece = 0;
let pieceBlocks: usize = 0;

/** The current compound: its atoms, its posting list, and the best fit of the pieces in it. */
let atomIds: usize = 0;
let atomCount = 0;
let postingsOffset = 0;
let postingsSize = 0;
let bestFit = 0;

export function prepareCompounds(maxAtoms: i32): void {
  marks = allocateZeroed(4 * maxAtoms);
}

export function addCompounds(patterns: usize, count: i32, ends: bool): void {
  findCompounds(patterns, count, ends, addCompound);
}

function addCompound(): void {
  addPostings(COMPOUNDS, postingsOffset, postingsSize, bestFit);
}

export function collectCompounds(patterns: usize, count: i32): void {
  findCompounds(patterns, count, false, offerCompound);
}

function offerCompound(): void {
  const docFrequency = countIfFrequent(COMPOUNDS, postingsOffset, postingsSize);
  if (docFrequency == 0) return;
  let text: usize = 0;
  let size: usize = 0;
  for (let position = 0; position < atomCount; position++) {
    seekAtom(getInt(atomIds, position));
    const grown = reserveScratch(textScratch, size + atomEnd - atomStart + 1);
    if (grown != text) memory.copy(grown, text, size);
    text = grown;
    memory.copy(text + size, atomStart, atomEnd - atomStart);
    size += atomEnd - atomStart;
    store<u8>(text + size++, UNDERSCORE);
  }
  offerWord(text, text + size - 1, docFrequency);
}

/** At least one piece must have text. */
function findCompounds(patterns: usize, count: i32, ends: bool, visit: () => void): void {
  pieces = patterns;
  pieceCount = count;
  endsCompound = ends;
  const atomSetSize = measureAtomBlocks();
  markedBlocks = reserveEmptySet(markedScratch, atomSetSize);
  const size = measureSet(countBlocks(COMPOUNDS));
  const blocks = narrowBlocks(size);
  for (let block = findMember(blocks, size, 0); block >= 0; block = findMember(blocks, size, block + 1))
    scanBlock(block, visit);
  let marked = findMember(markedBlocks, atomSetSize, 0);
  for (; marked >= 0; marked = findMember(markedBlocks, atomSetSize, marked + 1))
    memory.fill(marks + 4 * ATOMS_PER_BLOCK * marked, 0, 4 * ATOMS_PER_BLOCK);
}

function getPiece(position: i32): usize {
  return getInt(pieces, position) as usize;
}

function rateSelectivity(position: i32): i32 {
  const piece = getPiece(position);
  const length = getNeedleLength(piece);
  if (length == 0 || listedPieces & (1 << position)) return 0;
  return length + (isAtStart(piece) && isAtEnd(piece) ? MIN_SELECTIVE_LENGTH : 0);
}

/** Lists pieces, the most selective first, and returns the blocks of compounds that have all of those. */
function narrowBlocks(size: i32): usize {
  const blocks = reserveScratch(blockScratch, size);
  memory.fill(blocks, 0xff, size);
  listedPieces = 0;
  let fewestBlocks = i32.MAX_VALUE;
  do {
    currentPiece = 0;
    for (let position = 1; position < pieceCount; position++)
      if (rateSelectivity(position) > rateSelectivity(currentPiece)) currentPiece = position;
    if (listedPieces != 0 && rateSelectivity(currentPiece) < MIN_SELECTIVE_LENGTH) break;
    pieceBlocks = reserveEmptySet(pieceBlockScratch, size);
    visitCandidateAtoms(findBlocks(getPiece(currentPiece)), getPiece(currentPiece), listIfMatching);
    listedPieces |= 1 << currentPiece;
    const blockCount = countMembers(pieceBlocks, size);
    if (blockCount < fewestBlocks) rarestPiece = currentPiece;
    fewestBlocks = min(fewestBlocks, blockCount);
    mergeSet(blocks, pieceBlocks, size, AND);
  } while (countMembers(blocks, size) > MAX_BLOCKS_TO_SCAN);
  return blocks;
}

function listIfMatching(): void {
  if (blocksSize > 0 && tryPiece(currentPiece))
    addBlocks(pieceBlocks, ATOMS, listsOffset + aloneSize + joinedSize, blocksSize);
}

/** Marks whether the piece matches the cursor's atom, and the boundary at its end that is not next to an underscore. */
function tryPiece(position: i32): bool {
  const piece = getPiece(position);
  const at = findInAtom(piece, atomStart);
  const boundary = at == 0 ? -1 : classifyBoundary(isAtStart(piece) ? at + getNeedleLength(piece) : at);
  markAtom(atomId, position, boundary);
  return at != 0;
}

/** A boundary of -1 means no match. */
function markAtom(id: i32, position: i32, boundary: i32): void {
  let mark = getInt(marks, id) | (1 << (TRIED_SHIFT + position));
  if (boundary >= 0) {
    mark |= 1 << position;
    if (position == 0) mark |= boundary << LEFT_SHIFT;
    if (position == pieceCount - 1) mark |= boundary << RIGHT_SHIFT;
  }
  setInt(marks, id, mark);
  addMember(markedBlocks, id / ATOMS_PER_BLOCK);
}

function matchesUnlistedPiece(id: i32, position: i32): bool {
  if (!(getInt(marks, id) & (1 << (TRIED_SHIFT + position)))) {
    const piece = getPiece(position);
    if (getNeedleLength(piece) > 0) {
      seekAtom(id);
      tryPiece(position);
    } else if (id == EMPTY_ATOM) markAtom(id, position, AT_EDGE);
    else markAtom(id, position, isAtStart(piece) && isAtEnd(piece) ? -1 : AT_PART);
  }
  return (getInt(marks, id) & (1 << position)) != 0;
}

function scanBlock(block: i32, visit: () => void): void {
  let at = readBlock(COMPOUNDS, block);
  const end = blockEnd;
  const ids = (atomIds = reserveScratch(atomIdScratch, 4 * (end - at + MAX_SHARED)));
  const atomMarks = marks;
  const wanted = 1 << rarestPiece;
  let listOffset = firstListOffset;
  let listSize = 0;
  // Bit n is set if atom n has the rarest piece. All atoms from 31 on share the last bit.
  let wantedAtoms = 0;
  while (at < end) {
    const head = load<u8>(at++) as i32;
    const shared = (head >> 3) & MAX_SHARED;
    let length = shared + (head & 7);
    if (length == shared) {
      length += readVarint(at);
      at = afterVarint;
    }
    wantedAtoms &= (1 << shared) - 1;
    for (let position = shared; position < length; position++) {
      // One-byte and two-byte ids are about equally common, so a branch between them would be mispredicted.
      const pair = load<u16>(at) as i32;
      const isWide = (pair >> 7) & 1;
      let id = (pair & 0x7f) | ((pair >> 1) & 0x3f80 & -isWide);
      if ((pair & 0x8080) == 0x8080) {
        id = readVarint(at);
        at = afterVarint;
      } else at += 1 + isWide;
      setInt(ids, position, id);
      if (getInt(atomMarks, id) & wanted) wantedAtoms |= 1 << min(position, 31);
    }
    if (!(head & SAME_LIST)) {
      listOffset += listSize;
      listSize = readVarint(at);
      at = afterVarint;
    }
    if (wantedAtoms == 0) continue;
    atomCount = length;
    postingsOffset = listOffset;
    postingsSize = listSize;
    bestFit = findBestFit(length);
    if (bestFit > 0) visit();
  }
}

function findBestFit(length: i32): i32 {
  const lastStart = isAtStart(getPiece(0)) ? min(0, length - pieceCount) : length - pieceCount;
  let best = 0;
  for (let start = endsCompound ? max(0, length - pieceCount) : 0; start <= lastStart; start++) {
    if (!matchesPiecesAt(start)) continue;
    // An atom's edge is the word's edge only at the compound's ends.
    const left = (getInt(marks, getInt(atomIds, start)) >> LEFT_SHIFT) & 3;
    const right = (getInt(marks, getInt(atomIds, start + pieceCount - 1)) >> RIGHT_SHIFT) & 3;
    const isLast = start + pieceCount == length;
    best = max(
      best,
      computeFit(min(left, start == 0 ? AT_EDGE : AT_PART), min(right, isLast ? AT_EDGE : AT_PART)),
    );
  }
  return best;
}

/** The listed pieces go first, as they need no atom's text. */
function matchesPiecesAt(start: i32): bool {
  for (let left = listedPieces; left != 0; left &= left - 1)
    if (!(getInt(marks, getInt(atomIds, start + ctz(left))) & left & -left)) return false;
  for (let left = ~listedPieces & ((1 << pieceCount) - 1); left != 0; left &= left - 1)
    if (!matchesUnlistedPiece(getInt(atomIds, start + ctz(left)), ctz(left))) return false;
  return true;
}
