// Finds where a text may read otherwise than it is written: at an escape, an ignorable character or a line break in
// CJK text. Every text that is searched passes through here, and documents/reading/ decides on what is found.
import { loadAscii, unitAt } from "./scan";

// The flags of kernels/code-units.ts.
const NAMED_ENTITIES = 1;
const ANY_BACKSLASH = 2;

const BACKSLASH = 0x5c;
const AMPERSAND = 0x26;
const PERCENT = 0x25;
const NUMBER_SIGN = 0x23;
const LETTER_U = 0x75;
const HANGUL_FILLER = 0x3164;
const CASE_BIT = 0x20;
const MAX_ENTITY_LENGTH = 33;
const MAX_TRAILING_BLANKS = 32;

function isInRange(unit: i32, first: i32, last: i32): bool {
  return ((unit - first) as u32) <= ((last - first) as u32);
}

function isHexDigit(unit: i32): bool {
  return isInRange(unit, 0x30, 0x39) || isInRange(unit | CASE_BIT, 0x61, 0x66);
}

function isBreak(unit: i32): bool {
  return unit == 0x0a || unit == 0x0d;
}

/** True for all that text/ignorables.ts names, or their first surrogate, and for a few characters near them. */
function mayBeIgnorable(unit: i32): bool {
  if (isInRange(unit, 0x2070, 0xd7ff)) return unit == HANGUL_FILLER;
  if (unit < 0x591) return unit == 0xad || unit == 0x34f;
  if (unit < 0x700) return unit <= 0x5c7 || isInRange(unit, 0x610, 0x61c) || unit == 0x640 || unit >= 0x64b;
  if (unit < 0x2000) return unit == 0x115f || unit == 0x1160 || isInRange(unit, 0x17b4, 0x180f);
  if (unit < 0x2070)
    return isInRange(unit, 0x200b, 0x200f) || isInRange(unit, 0x202a, 0x202e) || unit >= 0x2060;
  if (unit < 0xe000) return unit == 0xd82f || unit == 0xd834 || isInRange(unit, 0xdb40, 0xdb43);
  return (
    isInRange(unit, 0xfe00, 0xfe0f) || unit == 0xfeff || unit == 0xffa0 || isInRange(unit, 0xfff0, 0xfff8)
  );
}

function isEntityName<Unit>(text: usize, from: i32): bool {
  let at = from;
  for (; at < from + MAX_ENTITY_LENGTH; at++) {
    const unit = unitAt<Unit>(text, at);
    if (!isInRange(unit | CASE_BIT, 0x61, 0x7a) && !isInRange(unit, 0x30, 0x39)) break;
  }
  return at >= from + 2 && unitAt<Unit>(text, at) == 0x3b;
}

function isAtLineEnd<Unit>(text: usize, from: i32): bool {
  let at = from;
  while (
    at < from + MAX_TRAILING_BLANKS &&
    (unitAt<Unit>(text, at) == 0x20 || unitAt<Unit>(text, at) == 0x09)
  )
    at++;
  return isBreak(unitAt<Unit>(text, at));
}

function isCandidate<Unit>(text: usize, at: i32, flags: i32, continuation: i32): bool {
  const unit = unitAt<Unit>(text, at);
  const next = unitAt<Unit>(text, at + 1);
  if (unit > 0x7f)
    return mayBeIgnorable(unit) || (next <= 0x20 && unit >= 0x2e80 && isAtLineEnd<Unit>(text, at + 1));
  if (unit == PERCENT) return isHexDigit(next) && isHexDigit(unitAt<Unit>(text, at + 2));
  if (unit == BACKSLASH) return (flags & ANY_BACKSLASH) != 0 || (next | CASE_BIT) == LETTER_U;
  if (unit == AMPERSAND)
    return next == NUMBER_SIGN || ((flags & NAMED_ENTITIES) != 0 && isEntityName<Unit>(text, at + 1));
  return continuation != 0 && unit == continuation && isBreak(next);
}

/** Marks the units beyond ASCII, but for those kana, Han and Hangul that more text follows. */
function markWideSuspects(address: usize, units: v128, next: v128): v128 {
  const plain = i8x16.narrow_i16x8_s(
    markNeverIgnorable(v128.load(address)),
    markNeverIgnorable(v128.load(address, 16)),
  );
  // Such a unit has its high bit set, as a mark has.
  return v128.andnot(units, v128.and(plain, i8x16.gt_u(next, i8x16.splat(0x20))));
}

/** Marks the kana, Han and Hangul among eight units. */
function markNeverIgnorable(units: v128): v128 {
  const isInBlocks = i16x8.lt_u(i16x8.sub(units, i16x8.splat(0x2070)), i16x8.splat((0xd800 - 0x2070) as i16));
  return v128.andnot(isInBlocks, i16x8.eq(units, i16x8.splat(HANGUL_FILLER as i16)));
}

/** Vectors only filter for `isCandidate`. In C, backslashes and ampersands are too common to look at one by one. */
function findCandidate<Unit>(text: usize, from: i32, to: i32, flags: i32, continuation: i32): i32 {
  // V8 builds a constant vector anew in each round, and keeps any other in a register. So these hang on an argument.
  const zero = continuation >> 8;
  const backslash = i8x16.splat((BACKSLASH | zero) as i8);
  const ampersand = i8x16.splat((AMPERSAND | zero) as i8);
  const percent = i8x16.splat((PERCENT | zero) as i8);
  const continuations = i8x16.splat(continuation as i8);
  // A sign is marked if the next unit, with the free bits set, is the wanted one.
  const backslashFree = i8x16.splat((flags & ANY_BACKSLASH ? -1 : CASE_BIT) as i8);
  const backslashWanted = i8x16.splat((flags & ANY_BACKSLASH ? -1 : LETTER_U) as i8);
  const ampersandFree = i8x16.splat(flags & NAMED_ENTITIES ? -1 : 0);
  const ampersandWanted = i8x16.splat((flags & NAMED_ENTITIES ? -1 : NUMBER_SIGN) as i8);
  for (let block = from; block < to; block += 16) {
    const units = loadAscii<Unit>(text, block);
    const next = loadAscii<Unit>(text, block + 1);
    const backslashes = v128.and(
      i8x16.eq(units, backslash),
      i8x16.eq(v128.or(next, backslashFree), backslashWanted),
    );
    const ampersands = v128.and(
      i8x16.eq(units, ampersand),
      i8x16.eq(v128.or(next, ampersandFree), ampersandWanted),
    );
    const others = v128.or(i8x16.eq(units, percent), i8x16.eq(units, continuations));
    let marks = v128.or(v128.or(backslashes, ampersands), others);
    if (sizeof<Unit>() == 2) marks = v128.or(marks, markWideSuspects(text + 2 * block, units, next));
    for (let bits = i8x16.bitmask(marks); bits != 0; bits &= bits - 1) {
      const at = block + ctz(bits);
      if (at >= to) return -1;
      if (isCandidate<Unit>(text, at, flags, continuation)) return at;
    }
  }
  return -1;
}

/**
 * The first unit that may start an escape, be ignorable, or be the last of a line that goes on in the next: a CJK one,
 * or `continuation` if that is not 0.
 */
export function findRewrite(text: usize, wide: bool, from: i32, to: i32, flags: i32, continuation: i32): i32 {
  return wide
    ? findCandidate<u16>(text, from, to, flags, continuation)
    : findCandidate<u8>(text, from, to, flags, continuation);
}
