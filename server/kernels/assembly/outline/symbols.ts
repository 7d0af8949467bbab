// Records symbols and imports, and widens a symbol's extent over the comments that describe it.
import { MASK_COMMENT, MASK_DOCSTRING, MAX_RECORDS } from "./layout";
import { imports, symbols } from "./lists";
import * as text from "./text";
import { byteAt, isBreak } from "./text";

class CodeSymbol {
  kind: i32 = 0;
  start: i32 = 0;
  end: i32 = 0;
  extentStart: i32 = 0;
  extentEnd: i32 = 0;
  ownerStart: i32 = 0;
  ownerEnd: i32 = 0;
}

let keepsExtents: bool = true;
/** How much more `skipComments` may read. Brackets that are never closed all end at one place, and each reads on from it. */
let allowance = 0;

export function keepExtents(keeps: bool): void {
  keepsExtents = keeps;
  allowance = 8 * min(text.textLength, 1 << 27);
}

export function symbolAt(index: i32): CodeSymbol {
  return changetype<CodeSymbol>(symbols.at(index));
}

/** Returns its index. Its extent is its name until it is set. */
export function addSymbol(kind: i32, start: i32, end: i32): i32 {
  if (symbols.count == MAX_RECORDS) symbols.count--;
  const symbol = changetype<CodeSymbol>(symbols.add());
  symbol.kind = kind;
  symbol.start = start;
  symbol.end = end;
  symbol.extentStart = start;
  symbol.extentEnd = end;
  symbol.ownerStart = 0;
  symbol.ownerEnd = 0;
  return symbols.count - 1;
}

export function addImport(start: i32, end: i32): void {
  if (imports.count == MAX_RECORDS) imports.count--;
  const record = imports.add();
  store<i32>(record, start);
  store<i32>(record, end, 4);
}

export function setExtent(index: i32, start: i32, end: i32): void {
  setExtentStart(index, start, 0);
  setExtentEnd(index, end);
}

/** Takes in the comments on the lines right above `start`, back to `floor` at most. */
export function setExtentStart(index: i32, start: i32, floor: i32): void {
  if (!keepsExtents) return;
  while (true) {
    let at = text.skipBlanksBack(start);
    if (at > 0 && byteAt(at - 1) == text.LINE_FEED) at--;
    if (byteAt(at - 1) == text.CARRIAGE_RETURN) at--;
    at = text.skipBlanksBack(at);
    if (byteAt(at - 1) != MASK_COMMENT) break;
    while (at >= 16 && text.markByte(text.vectorAt(at - 16), MASK_COMMENT) == 0xffff) at -= 16;
    while (byteAt(at - 1) == MASK_COMMENT) at--;
    if (at < floor || !text.isLineStart(at)) break;
    start = at;
  }
  symbolAt(index).extentStart = start;
}

export function setExtentEnd(index: i32, end: i32): void {
  if (!keepsExtents) return;
  const symbol = symbolAt(index);
  symbol.extentEnd = max(symbol.end, skipComments(end, i32.MAX_VALUE));
}

/** Passes a comment that ends the line, a docstring, and the comments below that are indented further than given. */
export function skipComments(from: i32, indentation: i32): i32 {
  let end = from;
  let at = from;
  let lineStart = -1;
  while (allowance > 0) {
    at = text.skipBlanks(at);
    const byte = byteAt(at);
    if (isBreak(byte)) {
      lineStart = ++at;
      continue;
    }
    const isWithin = lineStart < 0 || at - lineStart > indentation;
    if (byte != MASK_DOCSTRING && (byte != MASK_COMMENT || !isWithin)) break;
    const commentEnd = text.skipRun(at, byte);
    at = text.skipBlanks(commentEnd);
    if (byteAt(at) > text.SPACE) break;
    end = commentEnd;
  }
  allowance -= at - from;
  return end;
}
