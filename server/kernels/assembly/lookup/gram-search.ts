// Finds CJK characters and pairs. Choices are the code points allowed at one position: an i32 count, then each as an
// i32. Those for the second of a pair must be ascending.
import { allocateZeroed, getInt, markArena, releaseArena, setInt } from "./arena";
import { addMember, findMember, hasMember, measureSet } from "./bit-sets";
import {
  afterVarint,
  GRAMS,
  key,
  keyListOffset,
  keyListSize,
  nextKey,
  readList,
  readVarint,
  seekKey,
} from "./dictionary";
import { getDocCount } from "./pages";
import { addNeutral, addPostings } from "./postings";
import { countIfFrequent, offerGram } from "./words";

const CODE_POINT_BITS: i64 = 21;
const MAX_CODE_POINT = 0x1fffff;
const LONG_FORM = 3;

function countChoices(choices: usize): i32 {
  return load<i32>(choices);
}

function getChoice(choices: usize, index: i32): i32 {
  return getInt(choices, 1 + index);
}

/** Returns -1 if the code point is not among the choices. */
function findChoice(choices: usize, codePoint: i32): i32 {
  let low = 0;
  for (let high = countChoices(choices); high - low > 1;) {
    const middle = (low + high) >> 1;
    if (getChoice(choices, middle) <= codePoint) low = middle;
    else high = middle;
  }
  return getChoice(choices, low) == codePoint ? low : -1;
}

function toKey(first: i32, second: i32): i64 {
  return ((first as i64) << CODE_POINT_BITS) | (second as i64);
}

/** For a visitor, beside the keyed cursor: the index of the gram's second character among its choices. */
let secondChoice = 0;

/** Visits the character's own gram if `seconds` is 0, and else its pairs: with any character, if there are no choices. */
function visitGrams(first: i32, seconds: usize, visit: () => void): void {
  const count = seconds ? countChoices(seconds) : 0;
  const from = count > 0 ? getChoice(seconds, 0) : seconds ? 1 : 0;
  const last = toKey(first, count > 0 ? getChoice(seconds, count - 1) : seconds ? MAX_CODE_POINT : 0);
  for (let has = seekKey(GRAMS, toKey(first, from)); has && key <= last; has = key < last && nextKey()) {
    secondChoice = count > 0 ? findChoice(seconds, (key as i32) & MAX_CODE_POINT) : 0;
    if (secondChoice >= 0) visit();
  }
}

let gramFit = 0;

export function addGrams(firsts: usize, seconds: usize, fit: i32): void {
  gramFit = fit;
  for (let index = 0; index < countChoices(firsts); index++)
    visitGrams(getChoice(firsts, index), seconds, addGram);
}

function addGram(): void {
  addPostings(GRAMS, keyListOffset, keyListSize, gramFit);
}

export function collectGrams(firsts: usize, seconds: usize): void {
  for (let index = 0; index < countChoices(firsts); index++)
    visitGrams(getChoice(firsts, index), seconds, offerCurrentGram);
}

function offerCurrentGram(): void {
  const docFrequency = countIfFrequent(GRAMS, keyListOffset, keyListSize);
  offerGram((key >> CODE_POINT_BITS) as i32, (key as i32) & MAX_CODE_POINT, docFrequency);
}

export function hasGrams(from: i32, to: i32): bool {
  return seekKey(GRAMS, toKey(from, 0)) && key < toKey(to, 0);
}

/** The documents with a chain that ends in the pair's first character; 0 at the start, where all qualify. */
let chainedDocs: usize = 0;
/** For each choice of the pair's second character, the set of documents with a chain that ends in it, or 0. */
let reached: usize = 0;
let isLastLink = false;

/**
 * Adds the documents that have a chain of pairs through the choices, where each pair starts with the character that
 * ends the previous one. Intersecting the pairs is not enough: with hundreds of choices per position, as for pinyin,
 * nearly every document has some pair for each.
 */
export function addChains(positions: usize, count: i32): void {
  const mark = markArena();
  reached = 0;
  for (let position = 1; position < count; position++) {
    const firsts = getInt(positions, position - 1) as usize;
    const seconds = getInt(positions, position) as usize;
    const before = reached;
    reached = allocateZeroed(4 * countChoices(seconds) + 4);
    isLastLink = position == count - 1;
    for (let index = 0; index < countChoices(firsts); index++) {
      chainedDocs = before ? (getInt(before, index) as usize) : 0;
      if (!before || chainedDocs) visitGrams(getChoice(firsts, index), seconds, extendChains);
    }
  }
  const docs = getInt(reached, 0) as usize;
  const size = measureSet(getDocCount());
  for (
    let docId = docs ? findMember(docs, size, 0) : -1;
    docId >= 0;
    docId = findMember(docs, size, docId + 1)
  )
    addNeutral(docId);
  releaseArena(mark);
}

function extendChains(): void {
  const index = isLastLink ? 0 : secondChoice;
  let at = readList(GRAMS, keyListOffset, keyListSize);
  const end = at + keyListSize;
  for (let docId = 0; at < end;) {
    const head = readVarint(at);
    at = afterVarint + (((head & LONG_FORM) + 1) >> 2);
    docId += head >> 2;
    if (chainedDocs && !hasMember(chainedDocs, docId)) continue;
    if (getInt(reached, index) == 0) setInt(reached, index, allocateZeroed(measureSet(getDocCount())) as i32);
    addMember(getInt(reached, index) as usize, docId);
  }
}
