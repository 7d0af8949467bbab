// Searches a text's code units, 16 at a time. A text has units of one byte (ASCII) or of two (UTF-16), and each export
// is told which by `wide`. Offsets count units, and a search returns -1 if it finds nothing. Loads may run up to
// 128 bytes past the end of a text; what they find there is ignored.

const LINE_FEED: u8 = 0x0a;
const CARRIAGE_RETURN: u8 = 0x0d;
const CASE_BIT: u8 = 0x20;

export function unitAt<Unit>(text: usize, at: i32): i32 {
  return load<Unit>(text + at * sizeof<Unit>()) as i32;
}

/** The low bytes of 16 units. */
function loadLowBytes<Unit>(text: usize, at: i32): v128 {
  const address = text + at * sizeof<Unit>();
  if (sizeof<Unit>() == 1) return v128.load(address);
  const low = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(v128.and(v128.load(address), low), v128.and(v128.load(address, 16), low));
}

/** 16 units as bytes, with a byte of 0x80 or more for each that is not ASCII. */
export function loadAscii<Unit>(text: usize, at: i32): v128 {
  const address = text + at * sizeof<Unit>();
  if (sizeof<Unit>() == 1) return v128.load(address);
  const most = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(
    i16x8.min_u(v128.load(address), most),
    i16x8.min_u(v128.load(address, 16), most),
  );
}

function toLowerCase(unit: i32): i32 {
  return ((unit - 0x41) as u32) < 26 ? unit | CASE_BIT : unit;
}

function equalsAt<Unit>(text: usize, at: i32, needle: usize, length: i32, ignoresCase: bool): bool {
  for (let index = 0; index < length; index++) {
    const unit = unitAt<Unit>(text, at + index);
    if ((ignoresCase ? toLowerCase(unit) : unit) != unitAt<u16>(needle, index)) return false;
  }
  return true;
}

function markFits<Unit>(
  text: usize,
  at: i32,
  partner: i32,
  firstByte: v128,
  partnerByte: v128,
  ignored: v128,
): v128 {
  const firstFits = i8x16.eq(v128.or(loadLowBytes<Unit>(text, at), ignored), firstByte);
  return v128.and(firstFits, i8x16.eq(v128.or(loadLowBytes<Unit>(text, at + partner), ignored), partnerByte));
}

/** Only where the needle's first unit and the one at `partner` both fit is the whole of it compared. */
function findNeedle<Unit>(
  text: usize,
  from: i32,
  to: i32,
  needle: usize,
  length: i32,
  partner: i32,
  ignoresCase: bool,
): i32 {
  const ignored = i8x16.splat(ignoresCase ? CASE_BIT : 0);
  const firstByte = v128.or(i8x16.splat(unitAt<u16>(needle, 0) as i8), ignored);
  const partnerByte = v128.or(i8x16.splat(unitAt<u16>(needle, partner) as i8), ignored);
  // Four vectors to a branch: most blocks have no place where both fit.
  for (let block = from; block < to; block += 64) {
    const first = markFits<Unit>(text, block, partner, firstByte, partnerByte, ignored);
    const second = markFits<Unit>(text, block + 16, partner, firstByte, partnerByte, ignored);
    const third = markFits<Unit>(text, block + 32, partner, firstByte, partnerByte, ignored);
    const fourth = markFits<Unit>(text, block + 48, partner, firstByte, partnerByte, ignored);
    if (!v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)))) continue;
    const low = (i8x16.bitmask(first) | (i8x16.bitmask(second) << 16)) as u32;
    const high = (i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16)) as u32;
    for (let bits = (low as u64) | ((high as u64) << 32); bits != 0; bits &= bits - 1) {
      const at = block + (ctz(bits) as i32);
      if (at >= to) return -1;
      if (equalsAt<Unit>(text, at, needle, length, ignoresCase)) return at;
    }
  }
  return -1;
}

/** The first start of the needle, which is UTF-16, from `from` up to `to`. To ignore ASCII case it must be lower case. */
export function findText(
  text: usize,
  wide: bool,
  from: i32,
  to: i32,
  needle: usize,
  length: i32,
  partner: i32,
  ignoresCase: bool,
): i32 {
  return wide
    ? findNeedle<u16>(text, from, to, needle, length, partner, ignoresCase)
    : findNeedle<u8>(text, from, to, needle, length, partner, ignoresCase);
}

/** A probe: 16 bytes in which bit `c >> 4` of byte `c & 15` is set for each member `c` of a set, then an i32 offset. */
const PROBE_BYTES: usize = 20;

function findProbed<Unit>(text: usize, from: i32, to: i32, probes: usize, count: i32): i32 {
  const rowBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const nibble = i8x16.splat(0x0f);
  const zero = i8x16.splat(0);
  const end = probes + count * PROBE_BYTES;
  for (let block = from; block < to; block += 16) {
    let bits = 0xffff;
    for (let probe = probes; probe < end && bits != 0; probe += PROBE_BYTES) {
      const bytes = loadAscii<Unit>(text, block + load<i32>(probe, 16));
      const rows = i8x16.swizzle(v128.load(probe), v128.and(bytes, nibble));
      const row = i8x16.swizzle(rowBits, v128.and(i16x8.shr_u(bytes, 4), nibble));
      bits &= ~i8x16.bitmask(i8x16.eq(v128.and(rows, row), zero));
    }
    if (sizeof<Unit>() == 2) bits |= i8x16.bitmask(loadAscii<Unit>(text, block));
    if (bits != 0) return block + ctz(bits) < to ? block + ctz(bits) : -1;
  }
  return -1;
}

/** The first offset at which every probe finds a member of its set, or whose unit is not ASCII. */
export function findSets(text: usize, wide: bool, from: i32, to: i32, probes: usize, count: i32): i32 {
  return wide
    ? findProbed<u16>(text, from, to, probes, count)
    : findProbed<u8>(text, from, to, probes, count);
}

function markBreaks<Unit>(text: usize, at: i32): i32 {
  const bytes = loadAscii<Unit>(text, at);
  return i8x16.bitmask(
    v128.or(i8x16.eq(bytes, i8x16.splat(LINE_FEED)), i8x16.eq(bytes, i8x16.splat(CARRIAGE_RETURN))),
  );
}

/** The first \n or \r. */
export function findBreak(text: usize, wide: bool, from: i32, to: i32): i32 {
  for (let block = from; block < to; block += 16) {
    const bits = wide ? markBreaks<u16>(text, block) : markBreaks<u8>(text, block);
    if (bits != 0) return block + ctz(bits) < to ? block + ctz(bits) : -1;
  }
  return -1;
}

/** The last \n or \r. Its loads may start 32 bytes before the text. */
export function findLastBreak(text: usize, wide: bool, from: i32, to: i32): i32 {
  for (let block = to - 16; block + 16 > from; block -= 16) {
    const bits = wide ? markBreaks<u16>(text, block) : markBreaks<u8>(text, block);
    if (bits != 0) return block + 31 - clz(bits) >= from ? block + 31 - clz(bits) : -1;
  }
  return -1;
}

function countEnds<Unit>(text: usize, from: i32, to: i32): i32 {
  const lineFeed = i8x16.splat(LINE_FEED);
  const carriageReturn = i8x16.splat(CARRIAGE_RETURN);
  let count = 0;
  for (let block = from; block < to; block += 16) {
    const bytes = loadAscii<Unit>(text, block);
    const beforeLineFeed = i8x16.eq(loadAscii<Unit>(text, block + 1), lineFeed);
    const lone = v128.andnot(i8x16.eq(bytes, carriageReturn), beforeLineFeed);
    const bits = i8x16.bitmask(v128.or(i8x16.eq(bytes, lineFeed), lone));
    count += popcnt(to - block < 16 ? bits & ((1 << (to - block)) - 1) : bits);
  }
  return count;
}

/** Counts each \n, and each \r that no \n follows. The unit at `to` must be there to be looked at. */
export function countLineEnds(text: usize, wide: bool, from: i32, to: i32): i32 {
  return wide ? countEnds<u16>(text, from, to) : countEnds<u8>(text, from, to);
}
