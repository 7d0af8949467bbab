// The text and the table in memory. The text has a byte for each code unit. A line feed lies before it, and zeros after.
import { HEADER_OPTIONS, HEADER_WORD_ENDS, MAX_TABLE_BYTES } from "./layout";

const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const EXCLAMATION = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const APOSTROPHE = 0x27;
export const OPEN_PARENTHESIS = 0x28;
export const CLOSE_PARENTHESIS = 0x29;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const BACKSLASH = 0x5c;
export const UNDERSCORE = 0x5f;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const BEYOND_ASCII = 0x80;
/** Replaces the `#` of a preprocessor's line. */
export const DIRECTIVE = 0x81;

/** Vectors are read and written a little beyond either end. */
export const PADDING = 64;

export const table = memory.data(MAX_TABLE_BYTES, 16);
export let textLength = 0;

export function textAddress(): usize {
  return (__heap_base + PADDING) & ~15;
}

export function setLength(length: i32): void {
  textLength = length;
}

export function field(address: i32): i32 {
  return load<i32>(table + address);
}

export function hasOption(option: i32): bool {
  return (field(HEADER_OPTIONS) & option) != 0;
}

export function isInSet(set: i32, member: i32): bool {
  return (((load<u8>(table + set + (member >> 3)) as i32) >> (member & 7)) & 1) != 0;
}

export function byteAt(at: i32): i32 {
  return load<u8>(textAddress() + at) as i32;
}

export function vectorAt(at: i32): v128 {
  return v128.load(textAddress() + at);
}

/** A bit for each byte of the vector that is `byte`. */
export function markByte(bytes: v128, byte: i32): i32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(byte as i8)));
}

export function markBreaks(bytes: v128): i32 {
  return markByte(bytes, LINE_FEED) | markByte(bytes, CARRIAGE_RETURN);
}

/** A bit for each byte that is in a vector set. */
export function markMembers(bytes: v128, set: v128): i32 {
  const rows = i8x16.swizzle(set, v128.and(bytes, i8x16.splat(15)));
  const bits = i8x16.swizzle(
    i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0),
    i8x16.shr_u(bytes, 4),
  );
  return i8x16.bitmask(i8x16.eq(v128.and(rows, bits), i8x16.splat(0))) ^ 0xffff;
}

export function isBreak(byte: i32): bool {
  return byte == LINE_FEED || byte == CARRIAGE_RETURN;
}

function isBlank(byte: i32): bool {
  return byte == SPACE || byte == TAB;
}

export function isDigit(byte: i32): bool {
  return ((byte - ZERO) as u32) < 10;
}

export function isUpperCase(byte: i32): bool {
  return ((byte - 0x41) as u32) < 26;
}

export function isWordByte(byte: i32): bool {
  return (((load<u8>(table + HEADER_WORD_ENDS + (byte & 15)) as i32) >> (byte >> 4)) & 1) == 0;
}

export function findWordEnd(at: i32): i32 {
  const ends = v128.load(table + HEADER_WORD_ENDS);
  let bits = markMembers(vectorAt(at), ends);
  while (bits == 0) bits = markMembers(vectorAt((at += 16)), ends);
  return at + ctz(bits);
}

export function skipBlanks(at: i32): i32 {
  while (isBlank(byteAt(at))) at++;
  return at;
}

export function skipBlanksBack(end: i32): i32 {
  while (isBlank(byteAt(end - 1))) end--;
  return end;
}

export function isLineStart(at: i32): bool {
  return isBreak(byteAt(skipBlanksBack(at) - 1));
}

/** The end of the run of `byte`, which is not 0. */
export function skipRun(at: i32, byte: i32): i32 {
  while (markByte(vectorAt(at), byte) == 0xffff) at += 16;
  return at + ctz(~markByte(vectorAt(at), byte));
}

/** The first line break from `at` on, or the text's end. */
export function findBreak(at: i32): i32 {
  for (; at < textLength; at += 16) {
    const bits = markBreaks(vectorAt(at));
    if (bits != 0) return min(at + ctz(bits), textLength);
  }
  return textLength;
}

/** The start of the line after the break at `at`. */
export function skipBreak(at: i32): i32 {
  return min(textLength, at + 1 + i32(byteAt(at) == CARRIAGE_RETURN && byteAt(at + 1) == LINE_FEED));
}

export function isSameText(first: i32, second: i32, length: i32): bool {
  let at = 0;
  while (at < length && byteAt(first + at) == byteAt(second + at)) at++;
  return at == length;
}

/** The UTF-16 units of a constant. `charCodeAt` would check its bounds. */
function unitAt(constant: string, at: i32): i32 {
  return load<u16>(changetype<usize>(constant) + 2 * at) as i32;
}

export function isOneOf(byte: i32, characters: string): bool {
  for (let at = 0; at < characters.length; at++) if (unitAt(characters, at) == byte) return true;
  return false;
}

/** Whether the text from `start` to `end` is among `words`, each of which a space follows. */
export function isAmong(start: i32, end: i32, words: string): bool {
  for (let word = 0, at = 0; at < words.length; at++) {
    if (unitAt(words, at) != SPACE) continue;
    if (at - word == end - start) {
      let same = 0;
      while (word + same < at && byteAt(start + same) == unitAt(words, word + same)) same++;
      if (word + same == at) return true;
    }
    word = at + 1;
  }
  return false;
}

/** `memory.fill` leaves WebAssembly, which costs more than filling a comment does. */
export function fill(start: i32, end: i32, byte: i32): void {
  const bytes = i8x16.splat(byte as i8);
  for (; start + 16 <= end; start += 16) v128.store(textAddress() + start, bytes);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const filled = i8x16.lt_s(lanes, i8x16.splat((end - start) as i8));
  v128.store(textAddress() + start, v128.bitselect(bytes, vectorAt(start), filled));
}
