// Finds the names that C and other languages with braces define. The text has a byte for each UTF-16 unit, 0x80 or more
// for a unit beyond ASCII, and starts at `textAddress()`. Each search covers the offsets from `from` up to `to`, at most
// MAX_SPAN of them, writes the start and end of each name to `namesAddress()`, and returns the number of names.

export const MAX_SPAN = 1 << 15;
const MAX_PARAMETERS_LENGTH = 600;
const MAX_RETURN_TYPE_LENGTH = 80;
const MAX_DIRECTIVE_INDENT = 8;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const HASH: u8 = 0x23;
const OPEN_PARENTHESIS = 0x28;
const CLOSE_PARENTHESIS = 0x29;
const SEMICOLON = 0x3b;
const EQUALS = 0x3d;
const UNDERSCORE = 0x5f;
const OPEN_BRACE: u8 = 0x7b;
const CLOSE_BRACE = 0x7d;

const CONTROL_WORDS = "if for foreach while switch catch with using lock synchronized function return try ";
const TYPE_KEYWORDS = "struct union enum class ";
const DEFINE = "define";

const names = memory.data(8 * MAX_SPAN, 8);
let nameCount = 0;
/** Zeros lie before the text, so that a walk backwards needs no check for its start. */
const MARGIN = 64;

export function textAddress(): usize {
  return __heap_base + MARGIN;
}

export function namesAddress(): usize {
  return names;
}

/** Turns the UTF-16 units at the offset `at` into the text's bytes from there on. */
export function narrowUnits(at: i32, count: i32): void {
  const start = textAddress() + at;
  const most = i16x8.splat(0xff);
  for (let unit = 0; unit < count; unit += 16) {
    const first = i16x8.min_u(v128.load(start + 2 * unit), most);
    const second = i16x8.min_u(v128.load(start + 2 * unit, 16), most);
    v128.store(start + unit, i8x16.narrow_i16x8_u(first, second));
  }
}

function byteAt(at: i32): i32 {
  return load<u8>(textAddress() + at) as i32;
}

/** A bit for each of the 16 bytes from `at` that is `byte` and lies before `to`. */
function markBytes(byte: u8, at: i32, to: i32): i32 {
  return (
    i8x16.bitmask(i8x16.eq(v128.load(textAddress() + at), i8x16.splat(byte))) & ((1 << min(to - at, 16)) - 1)
  );
}

function isBlank(byte: i32): bool {
  return byte == SPACE || byte == TAB;
}

function isAsciiWordByte(byte: i32): bool {
  return (
    (u32((((byte | 0x20) - 0x61) as u32) < 26) |
      u32(((byte - 0x30) as u32) < 10) |
      u32(byte == UNDERSCORE)) !=
    0
  );
}

/** The UTF-16 units of a constant. `charCodeAt` would check its bounds. */
function unitAt(constant: string, at: i32): i32 {
  return load<u16>(changetype<usize>(constant) + 2 * at) as i32;
}

/** Whether the text has, at `at`, the part of a constant from `start` to `end`. */
function hasPart(at: i32, constant: string, start: i32, end: i32): bool {
  while (start < end && byteAt(at++) == unitAt(constant, start)) start++;
  return start == end;
}

function addName(start: i32, end: i32): void {
  store<i32>(names + 8 * nameCount, start);
  store<i32>(names + 8 * nameCount++, end, 4);
}

/** The names after `#define`. A zero must follow the text. */
export function findMacros(from: i32, to: i32): i32 {
  nameCount = 0;
  for (let block = from; block < to; block += 16) {
    for (let bits = markBytes(HASH, block, to); bits != 0; bits &= bits - 1) addMacro(block + ctz(bits) + 1);
  }
  return nameCount;
}

function addMacro(afterHash: i32): void {
  let at = afterHash;
  while (at < afterHash + MAX_DIRECTIVE_INDENT && isBlank(byteAt(at))) at++;
  if (!hasPart(at, DEFINE, 0, DEFINE.length) || !isBlank(byteAt((at += DEFINE.length)))) return;
  while (isBlank(byteAt(at))) at++;
  const start = at;
  while (isAsciiWordByte(byteAt(at))) at++;
  if (at > start) addName(start, at);
}

/** The functions, and perhaps the types, that braces open. Braces are few and fast to find, so it reads back from each. */
export function findBraced(from: i32, to: i32, withTypes: bool, onlyUnindented: bool): i32 {
  nameCount = 0;
  for (let block = from; block < to; block += 16) {
    for (let bits = markBytes(OPEN_BRACE, block, to); bits != 0; bits &= bits - 1) {
      let end = block + ctz(bits);
      while (end > 0 && byteAt(end - 1) <= SPACE) end--;
      if (!addFunction(end, onlyUnindented) && withTypes) addType(end);
    }
  }
  return nameCount;
}

function findNameStart(end: i32): i32 {
  let start = end;
  while (isAsciiWordByte(byteAt(start - 1)) || byteAt(start - 1) > 0x7f) start--;
  return start;
}

function addType(end: i32): void {
  const start = findNameStart(end);
  if (start == end || byteAt(start - 1) != SPACE) return;
  for (let word = 0, at = 0; at < TYPE_KEYWORDS.length; at++) {
    if (unitAt(TYPE_KEYWORDS, at) != SPACE) continue;
    if (hasPart(start - 1 - (at - word), TYPE_KEYWORDS, word, at)) addName(start, end);
    word = at + 1;
  }
}

function isControlWord(start: i32, end: i32): bool {
  for (let word = 0, at = 0; at < CONTROL_WORDS.length; at++) {
    if (unitAt(CONTROL_WORDS, at) != SPACE) continue;
    if (at - word == end - start && hasPart(start, CONTROL_WORDS, word, at)) return true;
    word = at + 1;
  }
  return false;
}

function endsSignature(byte: i32): bool {
  return (
    byte == LINE_FEED ||
    byte == SEMICOLON ||
    byte == OPEN_BRACE ||
    byte == CLOSE_BRACE ||
    byte == EQUALS ||
    byte == OPEN_PARENTHESIS
  );
}

/** The opening parenthesis of the parameters in a signature that ends at `end`, or -1. */
function findParameters(end: i32): i32 {
  let at = end - 1;
  for (; byteAt(at) != CLOSE_PARENTHESIS; at--) {
    if (at < 0 || end - at > MAX_RETURN_TYPE_LENGTH || endsSignature(byteAt(at))) return -1;
  }
  for (let depth = 0; at >= max(0, end - MAX_PARAMETERS_LENGTH); at--) {
    depth += i32(byteAt(at) == CLOSE_PARENTHESIS) - i32(byteAt(at) == OPEN_PARENTHESIS);
    if (depth == 0) return at;
  }
  return -1;
}

function isIndented(at: i32): bool {
  let start = at;
  while (start > max(0, at - MAX_PARAMETERS_LENGTH) && byteAt(start - 1) != LINE_FEED) start--;
  return byteAt(start) <= SPACE;
}

function addFunction(end: i32, onlyUnindented: bool): bool {
  const nameEnd = findParameters(end);
  if (nameEnd < 0) return false;
  const start = findNameStart(nameEnd);
  if (start == nameEnd || (onlyUnindented && isIndented(nameEnd)) || isControlWord(start, nameEnd))
    return false;
  addName(start, nameEnd);
  return true;
}

/** Copies the last search's names to `target`, each followed by a line feed, and returns the address after them. */
export function copyNames(target: usize): usize {
  for (let name = names; name < names + 8 * nameCount; name += 8) {
    const start = textAddress() + load<i32>(name);
    const length = load<i32>(name, 4) - load<i32>(name);
    for (let at = 0; at < length; at += 16) v128.store(target + at, v128.load(start + at));
    store<u8>(target + length, LINE_FEED);
    target += length + 1;
  }
  return target;
}
