import { isPartBoundary } from "../../../text/words";

/** Stands once before an atom and twice after it, so that trigrams can anchor a match and every byte starts one. */
export const EDGE = 0;

export const MAX_CODE_POINT = 0x1fffff;
const LAST_DIGIT = 0x39;

export function lowerByte(byte: number): number {
  return byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
}

/** The trigram that ends in `byte`, after the trigram `before`. */
export function nextTrigram(before: number, byte: number): number {
  return ((before & 0xffff) << 8) | lowerByte(byte);
}

/** Names the blocks where a later part of an identifier starts so, as "Na" does in getName. No UTF-8 has the byte 0xff. */
export function partStartKey(first: number, second: number): number {
  return nextTrigram(nextTrigram(0xff, first), second);
}

/** Whether a later part that has such a key starts at `at`, in the atom from `start` to `end`. */
export function startsKeyedPart(bytes: Uint8Array, start: number, at: number, end: number): boolean {
  // A number's letters are hexadecimal digits or a unit, not parts.
  return (
    at + 2 < end &&
    bytes[start] > LAST_DIGIT &&
    bytes[at] > LAST_DIGIT &&
    isPartBoundary(bytes[at - 1], bytes[at], bytes[at + 1])
  );
}

/** A CJK character (`second` is 0) or pair. All pairs that start with one character lie together, right after it. */
export function gramKey(first: number, second: number): number {
  return first * (MAX_CODE_POINT + 1) + second;
}

export const gramFirst = (key: number): number => Math.floor(key / (MAX_CODE_POINT + 1));
export const gramSecond = (key: number): number => key % (MAX_CODE_POINT + 1);
