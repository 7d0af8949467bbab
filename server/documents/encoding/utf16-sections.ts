// Tells UTF-16 from 8-bit text in a file that programs have appended both to, as PowerShell's and cmd's >> do. Bytes
// are priced as 8-bit text and as either byte order, a change has a price too, and the cheapest reading wins (the
// Viterbi algorithm). The prices are rough, as the 8-bit encoding is not known yet.
import { isUtf8 } from "node:buffer";
import {
  asciiBits,
  classify,
  INVALID_BITS,
  isControl,
  KIND,
  LINE_FEED,
  memoizeByUnit,
} from "./character-kinds";
import { convert } from "./convert";
import { CONFIDENCE_BITS, eightBitCost } from "./guess";
import { couldBeText, isAsciiPair } from "./guess-utf16";
import { findCommonBits, measureInAnyLanguage } from "./language-models";
import { isUtf16 } from "./names";
import { appendPart, EIGHT_BIT, type Part } from "./parts";
import { isContinuation } from "./utf8-stretches";

const READINGS = [EIGHT_BIT, "utf16le", "utf16be"];
const [BYTES, LITTLE, BIG] = [0, 1, 2];

const CHANGE_BITS = { afterLine: 10, withinLine: 24, toBigEndian: 2 };
const BYTE_BITS = { high: 8, secondHigh: 6, utf8Continuation: 2, control: 16, repeatedNul: 1, lineEnd: 4 };
const UNIT_BITS = {
  mark: 0,
  lineEnd: 3,
  letter: 8,
  symbol: 3,
  rareSymbol: 11,
  rareLetter: 16,
  rareIdeograph: 18,
  likeLineEnd: 23,
};

/** UTF-16 has a NUL in each line end, so it is not sought further than this from one. */
const MAX_LINE_BYTES = 1 << 16;
const UNENDED_BYTES = 1024;
const CHECKED_BYTES = 256;
const BYTE_ORDER_MARK = 0xfeff;
const CARRIAGE_RETURN = 0x0d;

/** The sections of the bytes from `start` on, given the encoding that they start in. */
export function splitSections(bytes: Buffer, start: number, encoding: string): Part[] {
  const opening = isUtf16(encoding) ? encoding : EIGHT_BIT;
  const [from, to] = isUtf16(encoding)
    ? findEightBitRange(bytes, start, encoding)
    : findUtf16Range(bytes, start);
  if (from >= to) return [{ start, end: bytes.length, encoding: opening }];
  const sections: Part[] = [];
  appendPart(sections, start, from, opening);
  for (const section of findCheapestReading(bytes, from, to, opening))
    appendPart(sections, section.start, section.end === to ? bytes.length : section.end, section.encoding);
  return dropMarks(bytes, dropImplausible(bytes, sections, opening));
}

/** The sections of a file's head, whatever it starts in. */
export function splitHead(head: Buffer): Part[] {
  return findCheapestReading(head, 0, head.length);
}

/** The range of 8-bit text in which there may be UTF-16. */
function findUtf16Range(bytes: Buffer, start: number): [number, number] {
  const first = bytes.indexOf(0, start);
  if (first < 0) {
    // CJK text with no line end has no NUL either.
    const isUnended = bytes.at(-1) !== LINE_FEED && !isUtf8(bytes.subarray(start));
    return isUnended ? [Math.max(start, bytes.length - UNENDED_BYTES), bytes.length] : [0, 0];
  }
  return [
    Math.max(start, first - MAX_LINE_BYTES),
    Math.min(bytes.length, bytes.lastIndexOf(0) + MAX_LINE_BYTES),
  ];
}

/** The range of UTF-16 text in which there may be something else: from the first line that does not end as it should. */
function findEightBitRange(bytes: Buffer, start: number, encoding: string): [number, number] {
  // With neither a mark nor a NUL, there is too little to go by.
  if (start === 0 && !bytes.includes(0)) return [0, 0];
  const readUnit = (at: number): number =>
    encoding === "utf16le" ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  const isCommon = (at: number): boolean => at < start || priceUnit(readUnit(at)) < UNIT_BITS.rareLetter;
  let [previousLine, line, clearedUntil] = [start, start, start];
  for (let at = bytes.indexOf(LINE_FEED, start); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) {
    const unit = at - ((at - start) & 1);
    if (unit + 2 > bytes.length) break;
    if (readUnit(unit) === LINE_FEED) [previousLine, line] = [line, unit + 2];
    else if (unit >= clearedUntil) {
      // Common characters have this byte too, such as 上.
      if ([0, 2, 4].every((back) => isCommon(unit - back)) && bytes[at - 1] !== CARRIAGE_RETURN) continue;
      // The line before may have seemed to end well only by chance.
      const from = Math.max(previousLine, unit - CHECKED_BYTES);
      const near = findCheapestReading(bytes, from, Math.min(bytes.length, unit + CHECKED_BYTES), encoding);
      if (near.some((section) => section.encoding !== encoding)) return [previousLine, bytes.length];
      clearedUntil = unit + CHECKED_BYTES / 2;
    }
  }
  return [line, bytes.length];
}

function priceChange(isAfterLine: boolean): number {
  return isAfterLine ? CHANGE_BITS.afterLine : CHANGE_BITS.withinLine;
}

function priceByte(byte: number, last: number, lastButOne: number): number {
  if (byte === LINE_FEED || byte === CARRIAGE_RETURN) return BYTE_BITS.lineEnd;
  if (byte === 0 && last === 0) return BYTE_BITS.repeatedNul;
  if (byte < 0x80) return isControl(byte) ? BYTE_BITS.control : asciiBits(byte);
  if (isContinuation(byte) && isContinuation(last) && lastButOne >> 4 === 0xe)
    return BYTE_BITS.utf8Continuation;
  return last >= 0x80 ? BYTE_BITS.secondHigh : BYTE_BITS.high;
}

const priceUnit = memoizeByUnit((code): number => {
  const kind = classify(code);
  if (code === BYTE_ORDER_MARK) return UNIT_BITS.mark;
  if (code === LINE_FEED || code === CARRIAGE_RETURN) return UNIT_BITS.lineEnd;
  if (kind === KIND.invalid || isAsciiPair(code)) return INVALID_BITS;
  if (code >> 8 === LINE_FEED) return UNIT_BITS.likeLineEnd;
  if (code < 0x80) return Math.floor(asciiBits(code));
  if (kind === KIND.han || kind === KIND.hangul) return findCommonBits(code) ?? UNIT_BITS.rareIdeograph;
  if (kind === KIND.symbol || kind === KIND.widePunctuation) {
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    return (
      (findCommonBits(code) ?? (isSurrogate ? UNIT_BITS.letter : UNIT_BITS.rareSymbol)) + UNIT_BITS.symbol
    );
  }
  return kind === KIND.foreign && code >= 0x1000 ? UNIT_BITS.rareLetter : UNIT_BITS.letter;
});

/** Gurmukhi and Gujarati have a line feed for their high byte. Only in a row are they letters, and not line ends. */
function priceUnitAfter(highByteBefore: number, code: number): number {
  return highByteBefore === LINE_FEED && code >> 8 === LINE_FEED ? UNIT_BITS.letter : priceUnit(code);
}

function findCheapestReading(bytes: Buffer, start: number, end: number, opening?: string): Part[] {
  const startBits = (reading: number): number =>
    opening === undefined || opening === READINGS[reading] ? 0 : Infinity;
  // The cost of the cheapest reading that has a character end here. UTF-16 has another that ends one byte on.
  let [eightBit, little, big] = [BYTES, LITTLE, BIG].map(startBits);
  let [nextLittle, nextBig] = [Infinity, Infinity];
  // For each offset: in the low two bits the reading that is cheapest to leave there, and above them a flag for each
  // reading that is best entered from it.
  const changes = new Uint8Array(end - start);
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    const last = at > 0 ? bytes[at - 1] : LINE_FEED;
    const lastButOne = at > 1 ? bytes[at - 2] : 0;
    const fromEightBit = eightBit + priceChange(last === LINE_FEED);
    const fromLittle = little + priceChange(at === start || (last === 0 && lastButOne === LINE_FEED));
    const fromBig = big + priceChange(at === start || (last === LINE_FEED && lastButOne === 0));
    const changed = Math.min(fromEightBit, fromLittle, fromBig);
    const changedToBig = changed + CHANGE_BITS.toBigEndian;
    changes[at - start] =
      (changed === fromEightBit ? BYTES : changed === fromLittle ? LITTLE : BIG) |
      (changed < eightBit ? 4 << BYTES : 0) |
      (changed < little ? 4 << LITTLE : 0) |
      (changedToBig < big ? 4 << BIG : 0);
    eightBit = Math.min(eightBit, changed) + priceByte(byte, last, lastButOne);
    const next = at + 1 < end ? bytes[at + 1] : 0;
    const afterLittle = Math.min(little, changed) + priceUnitAfter(last, byte | (next << 8));
    const afterBig = Math.min(big, changedToBig) + priceUnitAfter(lastButOne, (byte << 8) | next);
    little = nextLittle;
    big = nextBig;
    nextLittle = afterLittle;
    nextBig = afterBig;
  }
  const totals = [eightBit, little, big];
  return traceBack(changes, start, totals.indexOf(Math.min(...totals)));
}

function traceBack(changes: Uint8Array, start: number, lastReading: number): Part[] {
  const sections: Part[] = [];
  let reading = lastReading;
  for (let end = changes.length, at = end; at > 0;) {
    at -= reading === BYTES ? 1 : 2;
    if (at > 0 && (changes[at] & (4 << reading)) === 0) continue;
    sections.push({ start: start + at, end: start + end, encoding: READINGS[reading] });
    end = at;
    reading = changes[at] & 3;
  }
  return sections.reverse();
}

/** Gives a section that does not bear a closer look to the one before it. */
function dropImplausible(bytes: Buffer, sections: Part[], opening: string): Part[] {
  const kept: Part[] = [];
  // Once a file is known to be mixed, its other sections need no such proof.
  let isMixed = false;
  for (const { start, end, encoding } of sections) {
    const before = kept.at(-1)?.encoding ?? opening;
    const isChange: boolean =
      encoding !== before &&
      (isMixed || isPlausible(bytes.subarray(start, end), encoding, before, end === bytes.length));
    isMixed ||= isChange;
    appendPart(kept, start, end, isChange ? encoding : before);
  }
  return kept;
}

function isPlausible(section: Buffer, encoding: string, before: string, isLast: boolean): boolean {
  const checked = section.subarray(0, CHECKED_BYTES);
  if (isUtf16(encoding)) {
    if (!couldBeText(convert(checked, encoding))) return false;
    const bits = (reading: string): number => measureInAnyLanguage(convert(checked, reading), Infinity);
    if (isUtf16(before)) return bits(encoding) + CHANGE_BITS.withinLine < bits(before);
    return section.includes(0) || bits(encoding) + CHANGE_BITS.withinLine < eightBitCost(checked);
  }
  // A last byte alone is half a character. Elsewhere, an odd length would put the rest of the UTF-16 out of step.
  if (isLast && section.length === 1) return false;
  if (!isLast && section.length % 2 === 1) return true;
  if (section.at(-1) === LINE_FEED && isUtf8(section) && !checked.some(isControl)) return true;
  const bits = eightBitCost(checked) + CONFIDENCE_BITS;
  return bits < measureInAnyLanguage(convert(checked, before), bits);
}

function dropMarks(bytes: Buffer, sections: Part[]): Part[] {
  return sections.map((section, index) => {
    const { start, encoding } = section;
    const hasMark =
      index > 0 && isUtf16(encoding) && convert(bytes.subarray(start, start + 2), encoding) === "\ufeff";
    return hasMark ? { ...section, start: start + 2 } : section;
  });
}
