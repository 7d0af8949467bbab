// Finds atoms by substring, by prefix and by edit distance.
import {
  addAtomPostings,
  aloneSize,
  atomEnd,
  atomStart,
  classifyBoundary,
  computeFit,
  EMPTY_ATOM,
  findInAtom,
  joinedSize,
  listsOffset,
  seekAtom,
  visitAtoms,
  visitCandidateAtoms,
} from "./atoms";
import { ATOMS, countBlocks } from "./dictionary";
import { judgeWord } from "./host";
import { getNeedle, getNeedleLength, loadLowerCase } from "./patterns";
import { PART, RELATED_PART, WHOLE } from "./postings";
import { findBlocks, findFuzzyBlocks, markAllBlocks } from "./trigrams";
import { countIfFrequent, offerWord } from "./words";

/** A segment with at most this many blocks of atoms is scanned in full for a misspelt word. */
const MAX_FULL_SCAN_BLOCKS = 400;

/** The pattern of the search under way, for its visitor: AssemblyScript has no closures. */
let sought: usize = 0;
let isSymbolSearch: bool = false;
let skipsCompounds: bool = false;

export function addAtoms(pattern: usize, isSymbol: bool, isWholeToken: bool): void {
  sought = pattern;
  isSymbolSearch = isSymbol;
  skipsCompounds = isWholeToken;
  visitCandidateAtoms(findBlocks(pattern), pattern, addIfContained);
}

function addIfContained(): void {
  const pattern = sought;
  let fit = 0;
  for (let at = findInAtom(pattern, atomStart); at != 0; at = findInAtom(pattern, at + 1))
    fit = max(fit, computeFit(classifyBoundary(at), classifyBoundary(at + getNeedleLength(pattern))));
  if (fit == 0) return;
  // A symbol always counts as a whole match: the symbols next to it say nothing about relevance.
  addAtomPostings(isSymbolSearch ? WHOLE : fit, skipsCompounds ? 0 : min(fit, PART));
}

let spelling: usize = 0;

/** Adds the one atom that the anchored `pattern` finds and that has the very bytes of `spelled`. */
export function addSpelledAtom(pattern: usize, spelled: usize): void {
  spelling = spelled;
  visitCandidateAtoms(findBlocks(pattern), pattern, addIfSpelled);
}

function addIfSpelled(): void {
  const length = getNeedleLength(spelling) as usize;
  if (atomEnd - atomStart == length && memory.compare(atomStart, getNeedle(spelling), length) == 0)
    addAtomPostings(WHOLE, 0);
}

export function addUnderscores(): void {
  seekAtom(EMPTY_ATOM);
  addAtomPostings(0, WHOLE);
}

export function collectAtoms(pattern: usize): void {
  sought = pattern;
  visitCandidateAtoms(findBlocks(pattern), pattern, offerIfContained);
}

function offerIfContained(): void {
  if (findInAtom(sought, atomStart) != 0)
    offerWord(atomStart, atomEnd, countIfFrequent(ATOMS, listsOffset, aloneSize));
}

let maxEdits = 0;
let minLength = 0;
/** A bit for each ASCII letter of the misspelt word. */
let letters = 0;
let isAsciiWord = false;

function describeTypo(word: usize, edits: i32): void {
  sought = word;
  maxEdits = edits;
  minLength = -edits;
  letters = 0;
  isAsciiWord = true;
  for (let index = 0; index < getNeedleLength(word); index++) {
    const byte = load<u8>(getNeedle(word) + index) as i32;
    if (byte < 0x80) letters |= 1 << (byte & 31);
    else isAsciiWord = false;
    if ((byte & 0xc0) != 0x80) minLength++;
  }
}

/** Rejects most atoms: each edit can remove at most one of the word's ASCII letters. */
function hasMostLetters(): bool {
  if (((atomEnd - atomStart) as i32) < minLength) return false;
  let missing = letters;
  for (let at = atomStart; at < atomEnd; at++) missing &= ~(1 << ((load<u8>(at) as i32) & 31));
  return popcnt(missing) <= maxEdits;
}

export function addNearAtoms(word: usize, pattern: usize, edits: i32): void {
  describeTypo(word, edits);
  const blocks = findFuzzyBlocks(pattern, edits);
  visitAtoms(blocks ? blocks : markAllBlocks(), addIfJudgedNear);
}

function addIfJudgedNear(): void {
  const fit = hasMostLetters() ? judgeWord(atomStart, atomEnd) : 0;
  addAtomPostings(fit, min(fit, RELATED_PART));
}

export function collectNearAtoms(word: usize, pattern: usize, firstLetter: usize, edits: i32): void {
  describeTypo(word, edits);
  const blocks =
    countBlocks(ATOMS) <= MAX_FULL_SCAN_BLOCKS ? markAllBlocks() : findFuzzyBlocks(pattern, edits);
  // If trigrams cannot narrow a large vocabulary, assume that the first letter is right: it is rarely mistyped.
  visitAtoms(blocks ? blocks : findBlocks(firstLetter), offerIfNear);
}

function offerIfNear(): void {
  // An atom that starts with more ASCII characters than the word can grow to is too long.
  const maxLength = getNeedleLength(sought) + maxEdits;
  if (
    ((atomEnd - atomStart) as i32) > maxLength &&
    ctz(i8x16.bitmask(v128.load(atomStart)) | 0x10000) > maxLength
  )
    return;
  if (!hasMostLetters()) return;
  let isAscii = isAsciiWord;
  for (let at = atomStart; at < atomEnd && isAscii; at++) isAscii = load<u8>(at) < 0x80;
  const isNear = isAscii
    ? isWithinEdits(atomStart, getNeedle(sought), getNeedle(sought) + getNeedleLength(sought), maxEdits)
    : judgeWord(atomStart, atomEnd) != 0;
  if (isNear) offerWord(atomStart, atomEnd, countIfFrequent(ATOMS, listsOffset, aloneSize + joinedSize));
}

/** `withinEdits` of text/edit-distance.ts, for the rest of an ASCII atom and the rest of an ASCII word. */
function isWithinEdits(atomFrom: usize, wordFrom: usize, wordEnd: usize, edits: i32): bool {
  if (abs(((atomEnd - atomFrom) as i32) - ((wordEnd - wordFrom) as i32)) > edits) return false;
  let i = atomFrom;
  let j = wordFrom;
  for (; i < atomEnd && j < wordEnd && loadLowerCase(i) == loadLowerCase(j); i++) j++;
  if (i >= atomEnd || j >= wordEnd) return true;
  if (edits == 0) return false;
  const isSwapped =
    i + 1 < atomEnd &&
    j + 1 < wordEnd &&
    loadLowerCase(i) == loadLowerCase(j + 1) &&
    loadLowerCase(i + 1) == loadLowerCase(j);
  return (
    isWithinEdits(i + 1, j + 1, wordEnd, edits - 1) ||
    isWithinEdits(i + 1, j, wordEnd, edits - 1) ||
    isWithinEdits(i, j + 1, wordEnd, edits - 1) ||
    (isSwapped && isWithinEdits(i + 2, j + 2, wordEnd, edits - 1))
  );
}
