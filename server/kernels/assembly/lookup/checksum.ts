// The CRC-32 of a page. A table alone takes about as long as reading the page from the system's cache does, so most of
// the page is first folded away, 16 bytes at a time, by the method that Sam Russell calls Chorba:
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its eighth power. Hence a byte can
// be replaced by zero if it is XORed into those 145, 183, 211 and 300 places on, and the CRC stays the same.
import { getInt, setInt } from "./arena";

const POLYNOMIAL = 0xedb88320;
const REACH = 300;
const MAX_SIZE = 4096;

/** Table n gives the CRC of a byte that n zeros follow. */
const tables = memory.data(4 * 4 * 256);
/** Each byte as it is when it is folded away. The first one's place is `REACH`. */
const history = memory.data(REACH + MAX_SIZE + 16, 16);
const tail = memory.data(REACH + 32, 16);

export function prepareChecksums(): void {
  for (let index = 0; index < 4 * 256; index++) {
    let crc = index < 256 ? index : getInt(tables, index - 256);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
    setInt(tables, index, crc);
  }
  // A CRC starts from all ones, which is the same as inverting the first four bytes.
  store<i32>(history, -1);
}

function fold(bytes: usize, at: i32): v128 {
  const earlier = history + at;
  const near = v128.xor(v128.load(earlier, 155), v128.load(earlier, 117));
  const far = v128.xor(v128.load(earlier, 89), v128.load(earlier));
  return v128.xor(v128.xor(v128.load(bytes + at), far), near);
}

export function computeChecksum(bytes: usize, size: i32): i32 {
  if (size < REACH + 16) return ~extendByTable(-1, bytes, size);
  const folded = (size - REACH) & ~15;
  for (let at = 0; at < folded; at += 16) v128.store(history + at, fold(bytes, at), REACH);
  memory.fill(history + REACH + folded, 0, size - folded);
  for (let at = folded; at < size; at += 16) v128.store(tail + at - folded, fold(bytes, at));
  return ~extendByTable(0, tail, size - folded);
}

function extendByTable(initial: i32, bytes: usize, size: i32): i32 {
  let crc = initial;
  let at = 0;
  for (; at + 4 <= size; at += 4) {
    const word = crc ^ load<i32>(bytes + at);
    const low = getInt(tables + 3072, word & 0xff) ^ getInt(tables + 2048, (word >>> 8) & 0xff);
    crc = low ^ getInt(tables + 1024, (word >>> 16) & 0xff) ^ getInt(tables, word >>> 24);
  }
  for (; at < size; at++) crc = (crc >>> 8) ^ getInt(tables, (crc ^ (load<u8>(bytes + at) as i32)) & 0xff);
  return crc;
}
