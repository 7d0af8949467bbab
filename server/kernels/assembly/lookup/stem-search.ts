// Finds the atoms that have a form of a word, as all of them or as a part. The host's stemmer judges each form.
import { reserveScratch, SCRATCH_HANDLE } from "./arena";
import {
  addAtomPostings,
  atomEnd,
  atomStart,
  classifyBoundary,
  findInAtom,
  INSIDE,
  visitCandidateAtoms,
} from "./atoms";
import { judgeWord } from "./host";
import { getNeedleLength, isPartBoundary } from "./patterns";
import { RELATED_PART } from "./postings";
import { findBlocks, findPartBlocks } from "./trigrams";

const LAST_DIGIT: u8 = 0x39;

/**
 * A form recurs in many atoms and segments, so verdicts are cached. An entry is one vector: the form in lower case,
 * padded with zeros, and in its last byte the fit plus 1.
 */
const VERDICT_BITS = 12;
const MAX_CACHED_LENGTH = 15;
const verdictScratch = memory.data(SCRATCH_HANDLE);
let verdicts: usize = 0;
let maxFormLength = 0;
let prefix: usize = 0;

export function beginStem(maxLength: i32): void {
  maxFormLength = maxLength;
  verdicts = reserveScratch(verdictScratch, 16 << VERDICT_BITS);
  memory.fill(verdicts, 0, 16 << VERDICT_BITS);
}

export function addStemForms(pattern: usize, atStart: usize): void {
  prefix = pattern;
  visitCandidateAtoms(atStart ? findPartBlocks(pattern, atStart) : findBlocks(pattern), pattern, addIfForm);
}

function addIfForm(): void {
  let fit = 0;
  for (let start = findInAtom(prefix, atomStart); start != 0; start = findInAtom(prefix, start + 1)) {
    // Unkeyed parts are ignored: finding them depends on what shares their block, so scores would vary by segment.
    if (start != atomStart && !startsKeyedPart(start)) continue;
    let end = start + getNeedleLength(prefix);
    while (classifyBoundary(end) == INSIDE) end++;
    if (((end - start) as i32) > maxFormLength) continue;
    const formFit = judgeForm(start, end);
    fit = max(fit, start == atomStart && end == atomEnd ? formFit : min(formFit, RELATED_PART));
  }
  addAtomPostings(fit, min(fit, RELATED_PART));
}

/** Whether an inner part with a key among the trigrams starts here. A number's letters are digits or a unit. */
function startsKeyedPart(at: usize): bool {
  return (
    at + 2 < atomEnd &&
    load<u8>(atomStart) > LAST_DIGIT &&
    load<u8>(at) > LAST_DIGIT &&
    isPartBoundary(load<u8>(at - 1), load<u8>(at), load<u8>(at + 1))
  );
}

function judgeForm(start: usize, end: usize): i32 {
  const length = (end - start) as i32;
  if (length > MAX_CACHED_LENGTH) return judgeWord(start, end);
  const bytes = v128.load(start);
  const capitals = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x41)), i8x16.splat(26));
  const inForm = i8x16.lt_u(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(length as i8),
  );
  const form = v128.and(v128.or(bytes, v128.and(capitals, i8x16.splat(0x20))), inForm);
  const mixed = i32x4.mul(form, i32x4(0x2545f491, 0x61c88647, 0x27d4eb2f, 0x165667b1));
  const hash =
    i32x4.extract_lane(mixed, 0) +
    i32x4.extract_lane(mixed, 1) +
    i32x4.extract_lane(mixed, 2) +
    i32x4.extract_lane(mixed, 3);
  const entry = verdicts + 16 * (hash >>> (32 - VERDICT_BITS));
  const isCached = i8x16.bitmask(i8x16.eq(v128.load(entry), form)) == (1 << MAX_CACHED_LENGTH) - 1;
  if (!isCached) v128.store(entry, i8x16.replace_lane(form, 15, (judgeWord(start, end) + 1) as i8));
  return (load<u8>(entry, MAX_CACHED_LENGTH) as i32) - 1;
}
