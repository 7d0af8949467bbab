// Strings whose end no fixed delimiter gives: heredocs, C++'s raw strings and YAML's block scalars.
import * as text from "./text";
import { byteAt, findBreak, isOneOf, skipBlanks, skipBreak, textLength } from "./text";

const MAX_DELIMITER_LENGTH = 16;
const MAX_KEY_LENGTH = 400;

class Span {
  start: i32 = 0;
  end: i32 = 0;
}

/** A string that starts on the next line, while the rest of this one is code. If there is none, both are the text's end. */
export const pending = changetype<Span>(memory.data(8, 4));
/** How much more may be read in search of ends that never come. It keeps the time linear. */
let allowance = 0;

export function resetBodies(): void {
  allowance = 4 * min(textLength, 1 << 28);
  forgetBody();
}

export function forgetBody(): void {
  pending.start = textLength;
  pending.end = textLength;
}

/** Reads the label after `<<`, and returns its end. Without a line that closes it, it is no heredoc. */
export function findHeredoc(from: i32): i32 {
  let label = from + i32(isOneOf(byteAt(from), "-~"));
  label = skipBlanks(label);
  const isQuoted = isOneOf(byteAt(label), "'\"`");
  label += i32(isQuoted || byteAt(label) == text.BACKSLASH);
  const length = text.findWordEnd(label) - label;
  if (length == 0 || text.isDigit(byteAt(label)) || allowance <= 0) return from;

  const hasPending = pending.start < textLength;
  const start = hasPending ? pending.start : skipBreak(findBreak(label));
  const first = hasPending ? skipBreak(findBreak(pending.end)) : start;
  for (let line = first; line < textLength; line = skipBreak(findBreak(line))) {
    const word = skipBlanks(line);
    if (!text.isSameText(word, label, length)) continue;
    const after = byteAt(word + length);
    if (after != 0 && !isOneOf(after, "\r\n;,)")) continue;
    pending.start = start;
    pending.end = word + length;
    return label + length + i32(isQuoted && byteAt(label + length) == byteAt(label - 1));
  }
  allowance -= textLength - from;
  return from;
}

/** The end of `delimiter( … )delimiter"`, or `from` if that does not start there. */
export function findRawStringEnd(from: i32): i32 {
  let length = 0;
  for (; byteAt(from + length) != text.OPEN_PARENTHESIS; length++)
    if (length == MAX_DELIMITER_LENGTH || byteAt(from + length) <= text.SPACE) return from;
  for (let at = from + length + 1; at + length + 1 < textLength; at++) {
    if (byteAt(at) != text.CLOSE_PARENTHESIS || byteAt(at + length + 1) != text.QUOTE) continue;
    if (text.isSameText(at + 1, from, length)) return at + length + 2;
  }
  return textLength;
}

/** After `|` or `>` at a line's end come the lines that are indented further than its key. */
export function findBlockScalar(from: i32): i32 {
  let at = from;
  while (isOneOf(byteAt(at), "+-123456789")) at++;
  at = skipBlanks(at);
  if (pending.start < textLength || (!text.isBreak(byteAt(at)) && byteAt(at) != text.HASH)) return from;
  let lineStart = from;
  while (lineStart > from - MAX_KEY_LENGTH && !text.isBreak(byteAt(lineStart - 1))) lineStart--;
  let key = skipBlanks(lineStart);
  while (byteAt(key) == text.MINUS && skipBlanks(key + 1) < from - 1) key = skipBlanks(key + 1);

  const start = skipBreak(findBreak(at));
  for (let line = start; line < textLength; line = skipBreak(findBreak(line))) {
    const content = skipBlanks(line);
    if (text.isBreak(byteAt(content))) continue;
    if (content - line <= key - lineStart) break;
    pending.start = start;
    pending.end = findBreak(content);
  }
  return from;
}
