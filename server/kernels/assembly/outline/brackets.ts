// Pairs the brackets of the masked text, so that later passes step over a block at once. A preprocessor's line is listed
// like a pair of brackets. If the brackets do not balance, they are paired again with the help of indentation.
import { isInDeadBranch, readDirective, resetDirectives } from "./directives";
import { MASK_BLANK, OPTION_PREPROCESSOR } from "./layout";
import { brackets, imports, symbols } from "./lists";
import * as text from "./text";
import { byteAt, markByte, textLength, vectorAt } from "./text";

/** The text from the next bracket on is not outlined. */
const MAX_BRACKETS = 1 << 22;
const NONE = -1;

class Bracket {
  start: i32 = 0;
  /** After its partner. */
  end: i32 = 0;
  /** The context of its statements, or 0. While it is open, the indentation of its line. */
  context: i32 = 0;
  /** The symbol whose body it is, or -1. While it is open, the bracket around it. */
  owner: i32 = 0;
}

let innermost = NONE;
let depth = 0;
let isBalanced = true;
let cursor = 0;

export function bracketAt(index: i32): Bracket {
  return changetype<Bracket>(brackets.address + (index << 4));
}

/** The bracket that starts at an offset. It gallops from the last one found, which is mostly the one before. */
export function findBracket(start: i32): Bracket {
  let low = cursor;
  let high = cursor + 1;
  for (let step = 1; bracketAt(low).start > start; step <<= 1) {
    high = low;
    low = max(0, low - step);
  }
  for (let step = 1; high < brackets.count && bracketAt(high).start <= start; step <<= 1) {
    low = high;
    high = min(brackets.count, high + step);
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (bracketAt(middle).start <= start) low = middle;
    else high = middle;
  }
  cursor = low;
  return bracketAt(low);
}

export function pairBrackets(): void {
  reset();
  for (let at = 0; at < textLength;) at = pairByNesting(at);
  if (innermost != NONE || !isBalanced) {
    reset();
    pairByIndentation();
  }
  while (innermost != NONE) close(textLength);
}

function reset(): void {
  brackets.count = 0;
  symbols.count = 0;
  imports.count = 0;
  innermost = NONE;
  depth = 0;
  cursor = 0;
  isBalanced = true;
  resetDirectives();
}

function open(start: i32, indentation: i32): void {
  if (brackets.count == MAX_BRACKETS) text.setLength(start);
  const bracket = changetype<Bracket>(brackets.add());
  bracket.start = start;
  bracket.context = indentation;
  bracket.owner = innermost;
  innermost = brackets.count - 1;
  depth++;
}

function close(end: i32): void {
  const bracket = bracketAt(innermost);
  innermost = bracket.owner;
  depth--;
  bracket.end = end;
  bracket.context = 0;
  bracket.owner = NONE;
}

export function isOpener(byte: i32): bool {
  return byte == text.OPEN_PARENTHESIS || (byte | 0x20) == text.OPEN_BRACE;
}

export function isCloser(byte: i32): bool {
  return byte == text.CLOSE_PARENTHESIS || (byte | 0x20) == text.CLOSE_BRACE;
}

function closesInnermost(closer: i32): bool {
  // Partners are one or two apart in ASCII.
  return innermost != NONE && ((closer - byteAt(bracketAt(innermost).start) - 1) as u32) < 2;
}

function startsDirective(at: i32): bool {
  if (byteAt(at) == text.DIRECTIVE) return true;
  return byteAt(at) == text.HASH && text.hasOption(OPTION_PREPROCESSOR) && text.isLineStart(at);
}

/** Lists a directive, blanks the branch after it if that is not to be read, and returns where to go on. */
function addDirective(start: i32): i32 {
  const end = readDirective(start, depth);
  open(start, 0);
  close(end);
  if (!isInDeadBranch()) return end;
  let line = end;
  while (line < textLength && !startsDirective(text.skipBlanks(line)))
    line = text.skipBreak(text.findBreak(line));
  // The line break before the next directive stays.
  text.fill(end, line < textLength ? line - 1 : line, MASK_BLANK);
  return line;
}

/** Pairs up to the next directive, or for a while, and returns where to go on. */
function pairByNesting(from: i32): i32 {
  const limit = from + (1 << 14);
  for (let block = from; block < min(limit, textLength); block += 16) {
    const bytes = vectorAt(block);
    const folded = v128.or(bytes, i8x16.splat(0x20));
    const openers = markByte(bytes, text.OPEN_PARENTHESIS) | markByte(folded, text.OPEN_BRACE);
    const closers = markByte(bytes, text.CLOSE_PARENTHESIS) | markByte(folded, text.CLOSE_BRACE);
    for (let bits = openers | closers | markByte(bytes, text.HASH); bits != 0; bits &= bits - 1) {
      const at = block + ctz(bits);
      if ((bits & -bits & openers) != 0) open(at, 0);
      else if ((bits & -bits & closers) == 0) {
        if (startsDirective(at)) return addDirective(at);
      } else if (closesInnermost(byteAt(at))) close(at + 1);
      // A shell's `case` has closing parentheses of its own.
      else if (byteAt(at) != text.CLOSE_PARENTHESIS) isBalanced = false;
    }
  }
  return limit;
}

function pairByIndentation(): void {
  for (let line = 0; line < textLength;) {
    const start = text.skipBlanks(line);
    line = startsDirective(start) ? addDirective(start) : text.skipBreak(pairLine(start, start - line));
  }
}

/** Returns the line's end. */
function pairLine(start: i32, indentation: i32): i32 {
  const end = text.findBreak(start);
  const first = byteAt(start);
  const isLabel = text.isWordByte(first) && byteAt(text.findWordEnd(start)) == text.COLON;
  if (isCloser(first)) {
    closeIndented(indentation + 1, start);
    if (innermost != NONE && bracketAt(innermost).context < indentation) start++;
  } else if (first > text.SPACE && !isLabel) closeIndented(indentation, start);

  for (let at = start; at < min(end, textLength); at++) {
    if (isOpener(byteAt(at))) open(at, indentation);
    else if (isCloser(byteAt(at))) {
      while (byteAt(at) == text.CLOSE_BRACE && innermost != NONE && !closesInnermost(text.CLOSE_BRACE))
        close(at);
      if (!closesInnermost(byteAt(at))) continue;
      // The brace after parameters on several lines belongs to the first of them.
      indentation = min(indentation, bracketAt(innermost).context);
      close(at + 1);
    }
  }
  return end;
}

/** Closes the brackets whose lines are indented this far or further, at the end of the code before `start`. */
function closeIndented(indentation: i32, start: i32): void {
  if (innermost == NONE || bracketAt(innermost).context < indentation) return;
  let end = start;
  while (byteAt(end - 1) <= text.SPACE) end--;
  while (innermost != NONE && bracketAt(innermost).context >= indentation) close(end);
}
