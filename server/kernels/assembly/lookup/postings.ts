// Sums the stored postings of many dictionary terms into the list of one query term, and combines such lists. A list's
// values are the term's stats in each document, packed into one integer that is never 0:
//   bits 10-30  weighted term frequency: the sum of the weights of all occurrences' fits
//   bits 5-9    the best fit of any prominent occurrence
//   bits 0-4    the best fit of any occurrence
// A fit is stored in unary, with a bit for itself and for each worse fit. Bitwise OR then gives the better of two
// fits and AND the worse, with no branch to mispredict.
import { getInt, setInt } from "./arena";
import { markHaving } from "./bit-sets";
import { afterVarint, readList, readVarint } from "./dictionary";
import { liveDocs, maxDoc, summedGroups, sums } from "./documents";
import { beginList, ENTRY, finishList, getEnd, getLength, putEntry } from "./lists";
import { getDocBase } from "./pages";

/** The fits of scoring/weights.ts, from worst to best. 0 is no match. */
export const MIDDLE = 1;
export const START = 2;
export const PART = 3;
export const RELATED_PART = 4;
export const WHOLE = 5;

export const FIT_BITS = 5;
export const TF_SHIFT = 2 * FIT_BITS;
export const FIT_MASK = (1 << FIT_BITS) - 1;
const BOTH_FITS_MASK = (1 << TF_SHIFT) - 1;
/** Far past the point where BM25 stops growing. */
const MAX_WEIGHTED_TF = (1 << (31 - TF_SHIFT)) - 1;
/** Intersecting with these stats keeps the other side's term frequency and best fit. */
const NEUTRAL_STATS = (MAX_WEIGHTED_TF << TF_SHIFT) | FIT_MASK;
const LONG_FORM = 3;

const fitWeights = memory.data(4 * (WHOLE + 1));

export function setFitWeight(fit: i32, weight: i32): void {
  setInt(fitWeights, fit, weight);
}

export function getFitWeight(fit: i32): i32 {
  return getInt(fitWeights, fit);
}

/** Nearly free of branches: a short prefix sends millions of postings through this loop. */
export function addPostings(dictionary: i32, offset: i32, size: i32, fit: i32): void {
  let at = readList(dictionary, offset, size);
  const end = at + size;
  const weight = getFitWeight(fit);
  const code = (1 << fit) - 1;
  const allSums = sums;
  const groups = summedGroups;
  for (let docId = getDocBase(); at < end;) {
    let head = load<u8>(at++) as i32;
    if (head > 0x7f) {
      const second = load<u8>(at++) as i32;
      head = (head & 0x7f) | (second << 7);
      if (second > 0x7f) {
        head = readVarint(at - 2);
        at = afterVarint;
      }
    }
    docId += head >> 2;
    store<u8>(groups + (docId >> 4), 0xff);
    const sum = allSums + 4 * docId;
    const shortTf = (head & LONG_FORM) + 1;
    const isLong = shortTf >> 2;
    const posting = ((load<u8>(at) as i32) & -isLong) | ((shortTf << 1) & (isLong - 1));
    at += isLong;
    const before = load<u32>(sum);
    const added = before + (((weight * (posting >> 1)) << TF_SHIFT) as u32);
    const capped = (added as i32) < 0 ? (before & BOTH_FITS_MASK) | (MAX_WEIGHTED_TF << TF_SHIFT) : added;
    store<u32>(sum, capped | code | ((code << FIT_BITS) & -(posting & 1)));
  }
}

/** Adds a document of the current segment that has no stats of its own. */
export function addNeutral(localDocId: i32): void {
  const docId = getDocBase() + localDocId;
  setInt(sums, docId, NEUTRAL_STATS);
  store<u8>(summedGroups + (docId >> 4), 0xff);
}

export function countPostings(dictionary: i32, offset: i32, size: i32): i32 {
  let at = readList(dictionary, offset, size);
  let count = 0;
  for (const end = at + size; at < end; count++) {
    const isLong = (readVarint(at) & LONG_FORM) == LONG_FORM;
    at = afterVarint + (isLong ? 1 : 0);
  }
  return count;
}

/** The sums of the live documents, or of those in the list `among`. Empties the accumulator. */
export function takePostings(among: usize): usize {
  const list = beginList(among ? getLength(among) : maxDoc);
  const end = among ? takeAmong(among, list + ENTRY) : takeLive(list + ENTRY);
  return finishList(list, end);
}

function takeAmong(among: usize, first: usize): usize {
  let out = first;
  const end = getEnd(among);
  for (let entry = among + ENTRY; entry < end; entry += ENTRY) {
    const stats = getInt(sums, load<i32>(entry));
    putEntry(out, load<i32>(entry), stats);
    out += i32(stats != 0) * ENTRY;
  }
  for (let group = findSummedGroup(0); group >= 0; group = findSummedGroup(group + 1)) clearGroup(group);
  return out;
}

function takeLive(first: usize): usize {
  let out = first;
  for (let group = findSummedGroup(0); group >= 0; group = findSummedGroup(group + 1)) {
    const groupSums = sums + 64 * group;
    const live = load<u16>(liveDocs + 2 * group) as i32;
    // Every fit has the bit of the worst.
    const summed = markHaving(groupSums, 1);
    for (let bits = live & summed; bits != 0; bits &= bits - 1, out += ENTRY)
      putEntry(out, 16 * group + ctz(bits), load<i32>(groupSums + 4 * ctz(bits)));
    clearGroup(group);
  }
  return out;
}

/** Returns -1 if no group from `from` on has a sum. */
function findSummedGroup(from: i32): i32 {
  if (load<u8>(summedGroups + from)) return from;
  for (let group = from; 16 * group < maxDoc; group += 16) {
    const bits = i8x16.bitmask(v128.load(summedGroups + group));
    if (bits != 0) return group + ctz(bits);
  }
  return -1;
}

function clearGroup(group: i32): void {
  const groupSums = sums + 64 * group;
  const zero = i32x4.splat(0);
  v128.store(groupSums, zero);
  v128.store(groupSums, zero, 16);
  v128.store(groupSums, zero, 32);
  v128.store(groupSums, zero, 48);
  store<u8>(summedGroups + group, 0);
}

/** For a term made of two pieces: the lower term frequency and the worse fit. */
export function intersectPostings(left: usize, right: usize, needsBothProminent: bool): usize {
  const list = beginList(min(getLength(left), getLength(right)));
  const leftEnd = getEnd(left);
  const rightEnd = getEnd(right);
  let out = list + ENTRY;
  for (let i = left + ENTRY, j = right + ENTRY; i < leftEnd && j < rightEnd;) {
    const leftDoc = load<i32>(i);
    const rightDoc = load<i32>(j);
    if (leftDoc == rightDoc) {
      const both = load<i32>(i, 4) & load<i32>(j, 4);
      const fit = both & FIT_MASK;
      const prominent = (needsBothProminent ? both : load<i32>(i, 4) | load<i32>(j, 4)) & (fit << FIT_BITS);
      putEntry(out, leftDoc, (min(load<i32>(i, 4), load<i32>(j, 4)) & ~BOTH_FITS_MASK) | prominent | fit);
      out += ENTRY;
    }
    i += i32(leftDoc <= rightDoc) * ENTRY;
    j += i32(rightDoc <= leftDoc) * ENTRY;
  }
  return finishList(list, out);
}

/** For a term with two alternatives: the summed term frequency and the better fits. */
export function unitePostings(left: usize, right: usize): usize {
  const list = beginList(getLength(left) + getLength(right));
  const leftEnd = getEnd(left);
  const rightEnd = getEnd(right);
  let out = list + ENTRY;
  for (let i = left + ENTRY, j = right + ENTRY; i < leftEnd || j < rightEnd; out += ENTRY) {
    const leftDoc = i < leftEnd ? load<i32>(i) : maxDoc;
    const rightDoc = j < rightEnd ? load<i32>(j) : maxDoc;
    const own = leftDoc <= rightDoc ? load<i32>(i, 4) : 0;
    const other = rightDoc <= leftDoc ? load<i32>(j, 4) : 0;
    const weightedTf = min(MAX_WEIGHTED_TF, (own >> TF_SHIFT) + (other >> TF_SHIFT));
    putEntry(out, min(leftDoc, rightDoc), (weightedTf << TF_SHIFT) | ((own | other) & BOTH_FITS_MASK));
    if (leftDoc <= rightDoc) i += ENTRY;
    if (rightDoc <= leftDoc) j += ENTRY;
  }
  return finishList(list, out);
}
