// Finds the edges (start and end offsets) of tokens in UTF-8 bytes. It splits exactly as text/tokens.ts splits a
// string, but creates no string or object per token, because every byte of a workspace passes through here.
import { CJK, charClass, SPACE, SYMBOL, WORD } from "../../../text/tokens";

/** Bytes tokenized per call: few enough that their edges stay in the CPU's cache. */
export const WINDOW = 1 << 13;

/** Bytes per step, one for each bit of an integer. A buffer needs this much padding after its text. */
export const STRIDE = 32;

/** The byte that represents each character class in `toClassBytes`. */
export const CLASS_BYTES = { [SPACE]: 0x20, [WORD]: 0x61, [SYMBOL]: 0x21, [CJK]: 0x80 };

/** A class is two bits, far apart: bit 0 for WORD, bit 16 for SYMBOL, both for CJK and none for SPACE. */
const CLASS_BITS = Int32Array.from({ length: 256 }, (_, byte) => {
  const kind = byte < 0x80 ? charClass(byte) : CJK;
  return (kind === WORD || kind === CJK ? 1 : 0) | (kind === SYMBOL || kind === CJK ? 1 << 16 : 0);
});

/** CLASS_BITS for two bytes at once. No byte is above CLASS_BYTES[CJK]. */
const PAIR_BITS = new Int32Array(0x8100);
for (let pair = 0; pair < PAIR_BITS.length; pair++)
  PAIR_BITS[pair] = CLASS_BITS[pair & 0xff] | (CLASS_BITS[pair >> 8] << 1);

export function utf8Length(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const width = utf8Length(bytes[at]);
  if (width === 1) return bytes[at];
  let codePoint = bytes[at] & (0x7f >> width);
  for (let next = 1; next < width; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}

/** A copy with each byte of a non-ASCII character replaced by its class byte, so that any one byte gives its class. */
export function toClassBytes(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  for (let at = 0; at < bytes.length;) {
    if (bytes[at] < 0x80) at++;
    else {
      const classByte = CLASS_BYTES[charClass(codePointAt(bytes, at))];
      for (const end = at + utf8Length(bytes[at]); at < end; at++) copy[at] = classByte;
    }
  }
  return copy;
}

/** The class bits of 16 bytes. */
function readClassBits(text: DataView, at: number): number {
  const pairs = PAIR_BITS;
  let bits = 0;
  for (let offset = 0; offset < 16; offset += 4) {
    const four = text.getInt32(at + offset, true);
    bits |= (pairs[four & 0xffff] | (pairs[four >>> 16] << 2)) << offset;
  }
  return bits;
}

/**
 * Appends each token's start and end to `edges`, after its first `count` entries, and returns the new count. It works
 * on bit masks of STRIDE bytes: a branch per byte would be mispredicted at every token, which costs more than all the
 * other work.
 */
export function findTokenEdges(
  text: DataView,
  from: number,
  to: number,
  edges: Int32Array,
  count: number,
): number {
  const before = from === 0 ? 0 : CLASS_BITS[text.getUint8(from - 1)];
  let lowCarry = before & 1;
  let highCarry = before >>> 16;
  let nextStart = count + (count & 1);
  let nextEnd = count | 1;
  for (let at = from; at < to; at += STRIDE) {
    const first = readClassBits(text, at);
    const second = readClassBits(text, at + 16);
    const low = (first & 0xffff) | (second << 16);
    const high = (first >>> 16) | (second & ~0xffff);
    const lowBefore = (low << 1) | lowCarry;
    const highBefore = (high << 1) | highCarry;
    lowCarry = low >>> 31;
    highCarry = high >>> 31;
    const changes = (low ^ lowBefore) | (high ^ highBefore);
    for (let bits = changes & (low | high); bits !== 0; bits &= (bits - 1) | 0, nextStart += 2) {
      edges[nextStart] = at + 31 - Math.clz32(bits & (-bits | 0));
    }
    for (let bits = changes & (lowBefore | highBefore); bits !== 0; bits &= (bits - 1) | 0, nextEnd += 2) {
      edges[nextEnd] = at + 31 - Math.clz32(bits & (-bits | 0));
    }
  }
  return Math.min(nextStart, nextEnd);
}

/** Returns 1 or 0. The byte must not be CLASS_BYTES[CJK]. */
export function isWordByte(byte: number): number {
  return CLASS_BITS[byte] & 1;
}
