// Splits folded UTF-8 exactly as text/tokens.ts splits a string. It works on bit masks of 64 bytes: a branch per byte
// would be mispredicted at every token, which costs more than all the other work.
import { Buffer } from "./buffer";
import { countBatch, countGrams } from "./document";
import { internGram } from "./grams";
import { classify } from "./host";
import { Postings } from "./lists";
import { BATCH_LENGTH, batchEnds, batchStarts, internBatch } from "./terms";

// The character classes of text/tokens.ts.
const WORD = 2;
const SYMBOL = 3;
const CJK = 4;

const BLOCK_BYTES: usize = 64;

/** The class of each code point of the Basic Multilingual Plane, or 0 until the host has been asked. */
const classes = memory.data(0x10000);
/** The grams of a batch. It has at most two for three bytes. */
const batchGrams = memory.data(4 * BATCH_LENGTH, 16);
let gramCount: u32 = 0;

/** A token that the last piece of text left unfinished, and then the next piece. */
let text = changetype<Buffer>(0);
// 1 if the last byte scanned is in a word, or in a run of symbols.
let inWord: u64 = 0;
let inSymbol: u64 = 0;
/** The last character scanned, if it is CJK, and the address after it. */
let lastCjk: u32 = 0;
let lastCjkEnd: usize = 0;
/** The words and CJK characters in this piece. */
let length = 0;

// What `markBeyondAscii` found in its block, and the bytes by which its last character runs into the next.
let wideWords: u64 = 0;
let wideSymbols: u64 = 0;
let spilledWords: u64 = 0;
let spilledSymbols: u64 = 0;

export function resetText(): void {
  text = Buffer.create();
  inWord = inSymbol = 0;
  lastCjk = 0;
}

/** Where to write the next piece of text. */
export function reserveText(size: usize): usize {
  return text.reserve(size);
}

/**
 * Adds `increment` to the count of each token in the piece just written, which must hold whole characters. A token at
 * its end is continued by the next piece. Returns the piece's length in words and CJK characters.
 */
export function scanText(size: usize, increment: u32): i32 {
  const end = text.end + size;
  let tokenStart = text.start;
  length = 0;
  lastCjkEnd = text.end;
  for (let from = text.end; from < end; from += BATCH_LENGTH) {
    store<usize>(batchStarts, tokenStart);
    const count = findTokens(from, min(end, from + BATCH_LENGTH));
    tokenStart = load<usize>(batchStarts + 4 * count);
    internBatch(count);
    countBatch(count, increment);
    countGrams(batchGrams, gramCount, increment);
  }
  if (lastCjkEnd != end) lastCjk = 0;
  const unfinished = (inWord | inSymbol) != 0 ? end - tokenStart : 0;
  if (tokenStart != text.start) memory.copy(text.start, tokenStart, unfinished);
  text.end = text.start + unfinished;
  return length;
}

/** Marks the bytes from `first` to `first + count - 1`. */
function markRange(bytes: v128, first: u8, count: u8): v128 {
  // Moves the range to the lowest signed values, since only a signed comparison is one instruction.
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat((0x80 - first) as i8)), i8x16.splat((0x80 + count) as i8));
}

/** Fills the batch with the tokens that end from `from` up to `to`, and returns their number. */
function findTokens(from: usize, to: usize): i32 {
  let nextStart = batchStarts + 4 * ((inWord | inSymbol) as usize);
  let nextEnd = batchEnds;
  gramCount = 0;
  for (let block = from; block < to; block += BLOCK_BYTES) {
    let words: u64 = 0;
    let spaces: u64 = 0;
    let wide: u64 = 0;
    for (let offset: usize = 0; offset < BLOCK_BYTES; offset += 16) {
      const bytes = v128.load(block + offset);
      const letters = markRange(v128.or(bytes, i8x16.splat(0x20)), 0x61, 26);
      const others = v128.or(markRange(bytes, 0x30, 10), i8x16.eq(bytes, i8x16.splat(0x5f)));
      const blanks = v128.or(markRange(bytes, 0x09, 5), i8x16.eq(bytes, i8x16.splat(0x20)));
      words |= (i8x16.bitmask(v128.or(letters, others)) as u64) << offset;
      spaces |= (i8x16.bitmask(blanks) as u64) << offset;
      wide |= (i8x16.bitmask(bytes) as u64) << offset;
    }
    const lastBit = (min(to - block, BLOCK_BYTES) - 1) as u64;
    const valid = (-1 as u64) >> (63 - lastBit);
    let symbols = ~(words | spaces | wide);
    if ((wide & valid) != 0) {
      markBeyondAscii(block, wide & valid);
      words |= wideWords;
      symbols |= wideSymbols;
    }
    const wordsBefore = (words << 1) | inWord;
    const symbolsBefore = (symbols << 1) | inSymbol;
    inWord = (words >> lastBit) & 1;
    inSymbol = (symbols >> lastBit) & 1;
    const wordStarts = words & ~wordsBefore & valid;
    length += popcnt(wordStarts) as i32;
    let starts = wordStarts | (symbols & ~symbolsBefore & valid);
    let ends = ((wordsBefore & ~words) | (symbolsBefore & ~symbols)) & valid;

    // Four at a time, whether or not there are as many, so that the loop's end is easier to predict.
    let startAt = nextStart;
    let endAt = nextEnd;
    nextStart += 4 * (popcnt(starts) as usize);
    nextEnd += 4 * (popcnt(ends) as usize);
    for (; (starts | ends) != 0; startAt += 16, endAt += 16) {
      store<usize>(startAt, block + (ctz(starts) as usize));
      store<usize>(startAt, block + (ctz((starts &= starts - 1)) as usize), 4);
      store<usize>(startAt, block + (ctz((starts &= starts - 1)) as usize), 8);
      store<usize>(startAt, block + (ctz((starts &= starts - 1)) as usize), 12);
      store<usize>(endAt, block + (ctz(ends) as usize));
      store<usize>(endAt, block + (ctz((ends &= ends - 1)) as usize), 4);
      store<usize>(endAt, block + (ctz((ends &= ends - 1)) as usize), 8);
      store<usize>(endAt, block + (ctz((ends &= ends - 1)) as usize), 12);
      starts &= starts - 1;
      ends &= ends - 1;
    }
  }
  return ((nextEnd - batchEnds) >> 2) as i32;
}

/** Classifies the characters whose bytes are marked in `wide`, and collects the grams of the CJK ones. */
function markBeyondAscii(block: usize, wide: u64): void {
  wideWords = spilledWords;
  wideSymbols = spilledSymbols;
  spilledWords = spilledSymbols = 0;
  while (wide != 0) {
    const offset = ctz(wide);
    const at = block + (offset as usize);
    // A lead byte starts with as many ones as its character has bytes; a byte that continues one starts with one.
    const width = clz(~((load<u8>(at) as u32) << 24));
    const bytes = ((1 as u64) << width) - 1;
    wide &= ~(bytes << offset);
    if (width == 1) continue;
    const codePoint = decodeCharacter(at, width);
    const kind = classifyCached(codePoint);
    if (kind == CJK) collectGrams(codePoint, at, width);
    else if (kind == WORD) {
      wideWords |= bytes << offset;
      spilledWords = (bytes >> 1) >> (63 - offset);
    } else if (kind == SYMBOL) {
      wideSymbols |= bytes << offset;
      spilledSymbols = (bytes >> 1) >> (63 - offset);
    }
  }
}

function decodeCharacter(at: usize, width: u32): u32 {
  const bytes = load<u32>(at);
  const lead = bytes & (0x7f >> width);
  const bits = (lead << 18) | ((bytes & 0x3f00) << 4) | ((bytes >> 10) & 0xfc0) | ((bytes >> 24) & 0x3f);
  return bits >> (24 - 6 * width);
}

function classifyCached(codePoint: u32): i32 {
  if (codePoint > 0xffff) return classify(codePoint);
  if (load<u8>(codePoint, classes) == 0) store<u8>(codePoint, classify(codePoint), classes);
  return load<u8>(codePoint, classes);
}

function collectGrams(codePoint: u32, at: usize, width: u32): void {
  store<Postings>(4 * gramCount++, internGram(codePoint, 0), batchGrams);
  if (lastCjk != 0 && lastCjkEnd == at)
    store<Postings>(4 * gramCount++, internGram(lastCjk, codePoint), batchGrams);
  lastCjk = codePoint;
  lastCjkEnd = at + width;
  length++;
}
