// Decides what a delimiter means where that depends on the code around it: `/` may divide, and `'` start a lifetime.
import * as layout from "./layout";
import * as text from "./text";
import { byteAt, isOneOf, isWordByte } from "./text";

const BEFORE_OPERAND =
  "return typeof case in of yield await else void delete throw default do if elsif unless when while and or not split grep ";
const MAX_KEYWORD_LENGTH = 8;
const MAX_LOOK_AROUND = 200;

/** The last byte of code before the current segment, or 0 at the text's start; and its end, or 0 if it is made up. */
let carriedByte = 0;
let carriedEnd = 0;
/** The same for the delimiter in question. */
let previousByte = 0;
let previousEnd = 0;

export function enterCode(after: i32): void {
  carriedByte = after;
  carriedEnd = 0;
}

/** Carries what stands before a comment over it, so that no walk backwards crosses one. */
export function enterComment(segmentStart: i32, start: i32): void {
  findPrevious(segmentStart, start);
  carriedByte = previousByte;
  carriedEnd = previousEnd;
}

function findPrevious(segmentStart: i32, end: i32): void {
  while (end > segmentStart && byteAt(end - 1) <= text.SPACE) end--;
  previousByte = end > segmentStart ? byteAt(end - 1) : carriedByte;
  previousEnd = end > segmentStart ? end : carriedEnd;
}

export function meetsCondition(condition: i32, segmentStart: i32, start: i32, end: i32): bool {
  if (condition == layout.IF_LINE_START) return text.isLineStart(start);
  if (condition == layout.IF_CHARACTER) return isCharacter(end);
  findPrevious(segmentStart, start);
  if (condition == layout.IF_OPERAND) return expectsOperand();
  if (condition == layout.IF_ELEMENT) return expectsOperand() && !areTypeParameters(end);
  if (condition == layout.IF_SCALAR) return text.isLineStart(start) || isOneOf(previousByte, ":-[{,?");
  if (!text.isLineStart(start)) return false;
  if (previousByte == 0) return true;
  if (condition == layout.IF_FIRST_STATEMENT && previousByte != text.COLON) return false;
  return !isOneOf(previousByte, "([{,=+%\\") && !followsLineOfString();
}

function isCharacter(at: i32): bool {
  if (byteAt(at) == text.BACKSLASH || byteAt(at + 1) == text.APOSTROPHE) return true;
  const isPair = byteAt(at) == text.BEYOND_ASCII && byteAt(at + 1) == text.BEYOND_ASCII;
  return isPair && byteAt(at + 2) == text.APOSTROPHE;
}

function expectsOperand(): bool {
  const before = previousEnd > 0 ? byteAt(previousEnd - 2) : 0;
  if (previousByte == text.PLUS || previousByte == text.MINUS) return before != previousByte;
  if (previousByte == text.GREATER) return before == text.EQUALS;
  if (previousByte == text.EXCLAMATION) return !isWordByte(before) && !isOneOf(before, ")]");
  if (!isWordByte(previousByte)) return previousByte != layout.MASK_STRING && !isOneOf(previousByte, ")]}<.");
  let start = previousEnd;
  while (start >= previousEnd - MAX_KEYWORD_LENGTH && isWordByte(byteAt(start - 1))) start--;
  return !isOneOf(byteAt(start - 1), ".$") && text.isAmong(start, previousEnd, BEFORE_OPERAND);
}

/** `<T,>`, `<T extends U>`, `<T = U>`, `<T: U>` and `<T>(` start no element. */
function areTypeParameters(at: i32): bool {
  const end = text.findWordEnd(at);
  const next = text.skipBlanks(end);
  if (byteAt(next) == text.GREATER)
    return text.isUpperCase(byteAt(at)) && byteAt(next + 1) == text.OPEN_PARENTHESIS;
  if (byteAt(next) == text.COLON) return byteAt(next + 1) == text.SPACE;
  return isOneOf(byteAt(next), ",=") || text.isAmong(next, text.findWordEnd(next), "extends ");
}

/** Such a line is a dictionary's key or a part of a longer string, so what follows it is no statement. */
function followsLineOfString(): bool {
  if (previousEnd == 0) return false;
  let start = previousEnd;
  while (start > previousEnd - MAX_LOOK_AROUND && !text.isBreak(byteAt(start - 1))) start--;
  return text.isBreak(byteAt(start - 1)) && byteAt(text.skipBlanks(start)) == layout.MASK_STRING;
}
