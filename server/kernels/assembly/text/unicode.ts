// Decodes and folds text. Markup and code are mostly ASCII even in a Chinese file, so both loops take ASCII a vector
// at a time. They may read and write up to 32 bytes past their ends.

function continuationAt(address: usize): u32 {
  return (load<u8>(address) as u32) & 0x3f;
}

/** Turns whole characters of valid UTF-8 into UTF-16, and returns the number of units. */
export function decodeUtf8(bytes: usize, length: i32, units: usize): i32 {
  const end = bytes + length;
  let out = units;
  for (let at = bytes; at < end;) {
    const lead = load<u8>(at) as u32;
    if (lead < 0x80) {
      const block = v128.load(at);
      v128.store(out, i16x8.extend_low_i8x16_u(block));
      v128.store(out, i16x8.extend_high_i8x16_u(block), 16);
      const ascii = min(ctz(i8x16.bitmask(block) | 0x10000), (end - at) as i32);
      at += ascii;
      out += 2 * ascii;
    } else if (lead < 0xe0) {
      store<u16>(out, ((lead & 0x1f) << 6) | continuationAt(at + 1));
      at += 2;
      out += 2;
    } else if (lead < 0xf0) {
      store<u16>(out, (lead << 12) | (continuationAt(at + 1) << 6) | continuationAt(at + 2));
      at += 3;
      out += 2;
    } else {
      const high = ((lead & 0x07) << 18) | (continuationAt(at + 1) << 12);
      const beyondBmp = (high | (continuationAt(at + 2) << 6) | continuationAt(at + 3)) - 0x10000;
      store<u16>(out, 0xd800 | (beyondBmp >> 10));
      store<u16>(out, 0xdc00 | (beyondBmp & 0x3ff), 2);
      at += 4;
      out += 4;
    }
  }
  return ((out - units) >> 1) as i32;
}

/**
 * Copies UTF-16 units, replacing each that is not ASCII by its entry in a table of 65,536. It stops at an entry of 0,
 * and returns the number of units written.
 */
export function mapUnits(source: usize, length: i32, target: usize, table: usize, lowersAscii: bool): i32 {
  const caseBit = i16x8.splat(lowersAscii ? 0x20 : 0);
  let at = 0;
  while (at < length) {
    const unit = load<u16>(source + 2 * at) as usize;
    if (unit < 0x80) {
      const block = v128.load(source + 2 * at);
      const isCapital = i16x8.lt_u(i16x8.sub(block, i16x8.splat(0x41)), i16x8.splat(26));
      v128.store(target + 2 * at, v128.or(block, v128.and(isCapital, caseBit)));
      at += ctz(i16x8.bitmask(i16x8.gt_u(block, i16x8.splat(0x7f))) | 0x100);
    } else {
      const mapped = load<u16>(table + 2 * unit);
      if (mapped == 0) break;
      store<u16>(target + 2 * at++, mapped);
    }
  }
  return min(at, length);
}
