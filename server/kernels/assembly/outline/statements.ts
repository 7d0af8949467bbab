// Cuts one block of the masked text into statements, and those into tokens. Brackets and all between them are one token.
import { findBracket, isCloser, isOpener } from "./brackets";
import * as layout from "./layout";
import * as text from "./text";
import { byteAt, field, hasOption, table, vectorAt } from "./text";

/** Of a longer statement, the tokens in the middle are dropped. */
export const MAX_TOKENS = 2048;
const MAX_KEYWORD_LENGTH = 16;
const MAX_OLD_PARAMETERS_LENGTH = 600;

class Token {
  code: i32 = 0;
  start: i32 = 0;
  end: i32 = 0;
  /** If it is the first of its line, its column; otherwise -1. */
  indentation: i32 = 0;
}

/** The statement's tokens, without the semicolon or comma after them, and then TOKEN_END. */
const tokens = memory.data(16 * (MAX_TOKENS + 1), 16);
export let tokenCount = 0;
export let features = 0;
export let statementEnd = 0;
export let endsWithSemicolon = false;

/** The token after the statement. */
const next = changetype<Token>(memory.data(16, 16));
let blockEnd = 0;

export function tokenAt(index: i32): Token {
  return changetype<Token>(tokens + (index << 4));
}

export function getRoles(code: i32): i32 {
  return field(field(layout.HEADER_TOKENS) + (code << 3));
}

export function enterBlock(start: i32, end: i32): void {
  blockEnd = end;
  next.end = start;
  advance();
  if (start == 0 && next.indentation < 0) next.indentation = next.start;
}

export function hasStatement(): bool {
  return next.code != layout.TOKEN_END;
}

export function readStatement(hasCommas: bool): void {
  const endsAtLine = hasOption(layout.OPTION_LINES_END_STATEMENTS);
  const endsAtBraces = !hasOption(layout.OPTION_INDENTED_BLOCKS);
  const entries = field(layout.HEADER_TOKENS);
  let count = 0;
  let angles = 0;
  let rolesSeen = 0;
  features = 0;
  endsWithSemicolon = false;

  while (next.code != layout.TOKEN_END) {
    const code = next.code;
    const roles = field(entries + (code << 3));
    if ((roles & layout.ROLE_STARTS_STATEMENT) != 0 && count > 0 && next.indentation >= 0) break;
    statementEnd = next.end;
    if (code == text.SEMICOLON || (code == text.COMMA && hasCommas && angles == 0)) {
      endsWithSemicolon = code == text.SEMICOLON;
      advance();
      break;
    }
    if ((roles & layout.ROLE_IGNORED) != 0) {
      advance();
      if (next.code == text.OPEN_PARENTHESIS) advance();
      continue;
    }
    if (code == text.LESS) angles += i32(opensAngles(next.start));
    else if (code == text.GREATER) angles = max(0, angles - 1);
    else if (code == text.OPEN_PARENTHESIS) rolesSeen &= ~layout.ROLE_AGGREGATE;
    rolesSeen |= roles;
    features |= field(entries + (code << 3) + 4);
    count = min(count + 1, MAX_TOKENS);
    v128.store(changetype<usize>(tokenAt(count - 1)), v128.load(changetype<usize>(next)));
    advance();

    if (code == text.OPEN_BRACE && endsAtBraces) {
      // Names may follow a struct's body.
      const goesOn = (rolesSeen & (layout.ROLE_AGGREGATE | layout.ROLE_TYPEDEF)) != 0;
      const joining = layout.ROLE_JOINS_PREVIOUS | (next.indentation < 0 ? layout.ROLE_FOLLOWS_BRACES : 0);
      if (!goesOn && (getRoles(next.code) & joining) == 0) break;
    } else if (endsAtLine && next.indentation >= 0 && (roles & layout.ROLE_CONTINUES_LINE) == 0) {
      if ((getRoles(next.code) & layout.ROLE_JOINS_PREVIOUS) == 0 || isPropertyName()) break;
    }
  }
  tokenCount = count;
  tokenAt(count).code = layout.TOKEN_END;
  tokenAt(count).indentation = -1;
}

/** A keyword may name a property, as in `extends?: Base`. */
function isPropertyName(): bool {
  return next.code >= layout.FIRST_KEYWORD && text.isOneOf(byteAt(next.end), ":?");
}

function opensAngles(at: i32): bool {
  const after = byteAt(at + 1);
  return after != text.SPACE && after != text.EQUALS && after != text.LESS && byteAt(at - 1) != text.LESS;
}

/** Extends the statement over K&R parameter declarations and the body after them, if they follow. */
export function takeLateBody(): bool {
  const limit = min(blockEnd, statementEnd + MAX_OLD_PARAMETERS_LENGTH);
  let last = text.SEMICOLON;
  let at = statementEnd;
  for (; at < limit && byteAt(at) != text.OPEN_BRACE; at++) {
    if (byteAt(at) == text.DIRECTIVE) return false;
    if (byteAt(at) > text.SPACE) last = byteAt(at);
  }
  if (at >= limit || last != text.SEMICOLON) return false;
  statementEnd = findBracket(at).end;
  next.end = statementEnd;
  advance();
  return true;
}

function advance(): void {
  let at = next.end;
  let lineStart = -1;
  let byte = byteAt(at);
  if (byte == text.SPACE) byte = byteAt(++at);
  while (at < blockEnd && (byte <= text.SPACE || byte == text.DIRECTIVE || isCloser(byte))) {
    if (byte == text.DIRECTIVE) at = max(at + 1, findBracket(at).end);
    else if (byte > text.SPACE) at++;
    else {
      const bytes = vectorAt(at);
      const length = ctz(i8x16.bitmask(i8x16.gt_u(bytes, i8x16.splat(text.SPACE as i8))) | 0x10000);
      const breaks = text.markBreaks(bytes) & ((1 << length) - 1);
      if (breaks != 0) lineStart = at + 32 - clz(breaks);
      at += length;
    }
    byte = byteAt(at);
  }
  let code = byte;
  let end = at + 1;
  if (at >= blockEnd) code = layout.TOKEN_END;
  else if (text.isWordByte(byte)) {
    end = text.findWordEnd(at);
    code = classifyWord(at, end - at);
  } else if (isOpener(byte)) end = max(end, findBracket(at).end);
  else if (byte == layout.MASK_STRING) end = text.skipRun(at, byte);
  else {
    code = classifyPunctuation(byte, byteAt(end));
    end += i32(code != byte);
  }
  next.code = code;
  next.start = at;
  next.end = end;
  next.indentation = lineStart < 0 ? -1 : at - lineStart;
}

function classifyPunctuation(first: i32, second: i32): i32 {
  if (second == text.GREATER && first == text.MINUS) return layout.TOKEN_ARROW;
  if (second == text.GREATER && first == text.EQUALS) return layout.TOKEN_FAT_ARROW;
  if (second != first) return first;
  if (first == text.COLON) return layout.TOKEN_DOUBLE_COLON;
  return first == text.EQUALS || first == text.PLUS || first == text.MINUS ? layout.TOKEN_OPERATOR : first;
}

function classifyWord(start: i32, length: i32): i32 {
  const first = byteAt(start);
  if (text.isDigit(first)) return layout.TOKEN_NUMBER;
  const keyword = length <= MAX_KEYWORD_LENGTH ? findKeyword(start, length) : 0;
  if (keyword != 0) return keyword;
  if (first == text.UNDERSCORE && byteAt(start + 1) == text.UNDERSCORE) return layout.TOKEN_DUNDER;
  const letter = first == text.UNDERSCORE ? byteAt(start + 1) : first;
  if (!text.isUpperCase(letter)) return layout.TOKEN_NAME;
  for (let at = 0; at < length; at += 16) {
    const lower = i8x16.lt_u(i8x16.sub(vectorAt(start + at), i8x16.splat(0x61)), i8x16.splat(26));
    if (ctz(i8x16.bitmask(lower) | 0x10000) < min(16, length - at)) return layout.TOKEN_CAPITALIZED;
  }
  return layout.TOKEN_CAPITALS;
}

function findKeyword(start: i32, length: i32): i32 {
  const slots = table + field(layout.HEADER_KEYWORDS);
  let slot = ((byteAt(start) & 31) << 5) + (byteAt(start + length - 1) & 31) + 67 * length;
  while (true) {
    const code = load<u8>(slots + (slot++ & (layout.KEYWORD_SLOTS - 1))) as i32;
    if (code == 0) return 0;
    const spelling = v128.load(table + field(layout.HEADER_SPELLINGS) + ((code - layout.FIRST_KEYWORD) << 4));
    const fold = i8x16.splat((hasOption(layout.OPTION_IGNORES_CASE) ? 0x20 : 0) as i8);
    const same = i8x16.bitmask(i8x16.eq(v128.or(vectorAt(start), fold), v128.or(spelling, fold)));
    if (ctz(~same) >= length && ctz(text.markByte(spelling, 0) | 0x10000) == length) return code;
  }
}
