// Splits UTF-8 bytes as text/tokens.ts splits a string, with no string or object per token: every byte of a
// workspace passes through here.
import { CJK, classOf, SPACE, SYMBOL, WORD } from "../../../text/characters";

/** Bytes split at one go, so that their edges stay in the CPU's cache. */
export const WINDOW = 1 << 13;

/** For text that is not ASCII, a byte that stands for each class. */
export const STAND_INS = { [SPACE]: 0x20, [WORD]: 0x61, [SYMBOL]: 0x21, [CJK]: 0x80 };

/** A bit of its own for each class, and none for white space. */
const CLASS_BITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const kind = byte < 0x80 ? classOf(byte) : CJK;
  return kind === SPACE ? 0 : 1 << (kind - WORD);
});

export function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const width = widthOf(bytes[at]);
  if (width === 1) return bytes[at];
  let codePoint = bytes[at] & (0x7f >> width);
  for (let next = 1; next < width; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}

/** A copy in which each byte tells its character's class by itself, as ASCII bytes do. */
export function withStandIns(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  for (let at = 0; at < bytes.length;) {
    if (bytes[at] < 0x80) at++;
    else {
      const standIn = STAND_INS[classOf(codePointAt(bytes, at))];
      for (const end = at + widthOf(bytes[at]); at < end; at++) copy[at] = standIn;
    }
  }
  return copy;
}

/**
 * Appends to `edges`, which holds `count`, the start and the end of each token in turn; returns the new count.
 * Both places are written for every byte and kept by arithmetic, because a branch here would be mispredicted at
 * every token, which costs more than all the rest.
 */
export function findEdges(
  bytes: Uint8Array,
  from: number,
  to: number,
  edges: Int32Array,
  count: number,
): number {
  const bits = CLASS_BITS;
  let previous = from === 0 ? 0 : bits[bytes[from - 1]];
  for (let at = from; at < to; at = (at + 1) | 0) {
    const current = bits[bytes[at]];
    edges[count] = at;
    count = (count + (((previous & ~current) + 7) >> 3)) | 0;
    edges[count] = at;
    count = (count + (((current & ~previous) + 7) >> 3)) | 0;
    previous = current;
  }
  return count;
}

export function isWordByte(byte: number): number {
  return CLASS_BITS[byte] & 1;
}
