// A pattern is folded text to find, ignoring ASCII case, and perhaps anchored to the start or end of a token:
//   i32 length in bytes, i32 starts, i32 ends, then the text in UTF-8

const CASE_BIT: u8 = 0x20;

export function getNeedleLength(pattern: usize): i32 {
  return load<i32>(pattern);
}

export function isAtStart(pattern: usize): bool {
  return load<i32>(pattern, 4) != 0;
}

export function isAtEnd(pattern: usize): bool {
  return load<i32>(pattern, 8) != 0;
}

export function getNeedle(pattern: usize): usize {
  return pattern + 12;
}

export function isDigit(byte: i32): bool {
  return ((byte - 0x30) as u32) < 10;
}

export function isCapital(byte: i32): bool {
  return ((byte - 0x41) as u32) < 26;
}

export function isSmall(byte: i32): bool {
  return ((byte - 0x61) as u32) < 26;
}

export function loadLowerCase(address: usize): i32 {
  const byte = load<u8>(address) as i32;
  return byte | ((isCapital(byte) as i32) << 5);
}

/** As in text/identifiers.ts. */
export function isPartBoundary(before: i32, byte: i32, after: i32): bool {
  if (isDigit(before) != isDigit(byte)) return true;
  return isCapital(byte) && (!isCapital(before) || isSmall(after));
}

export function hasNeedleAt(pattern: usize, at: usize): bool {
  const length = getNeedleLength(pattern);
  for (let index = 0; index < length; index++)
    if (loadLowerCase(at + index) != (load<u8>(getNeedle(pattern) + index) as i32)) return false;
  return true;
}

/** The first occurrence of the needle between two addresses, whatever its anchors; 0 if there is none. */
export function findNeedle(pattern: usize, from: usize, to: usize): usize {
  const last = getNeedleLength(pattern) - 1;
  if (last < 0) return 0;
  const caseBits = i8x16.splat(CASE_BIT);
  const firstByte = v128.or(v128.load8_splat(getNeedle(pattern)), caseBits);
  const lastByte = v128.or(v128.load8_splat(getNeedle(pattern) + last), caseBits);
  for (let chunk = from; chunk + last < to; chunk += 16) {
    const firstFits = i8x16.eq(v128.or(v128.load(chunk), caseBits), firstByte);
    const lastFits = i8x16.eq(v128.or(v128.load(chunk + last), caseBits), lastByte);
    for (let bits = i8x16.bitmask(v128.and(firstFits, lastFits)); bits != 0; bits &= bits - 1) {
      const at = chunk + ctz(bits);
      if (at + last >= to) return 0;
      if (hasNeedleAt(pattern, at)) return at;
    }
  }
  return 0;
}
