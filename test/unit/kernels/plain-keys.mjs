// The keys of trigrams and grams, which format/keyed-lists.ts describes, for the kernels' plain twins.
import { isPartBoundary } from "../../../server/text/identifiers";

export const EDGE = 0;
const LAST_DIGIT = 0x39;

export const lowerByte = (byte) => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte);
export const nextTrigram = (before, byte) => ((before & 0xffff) << 8) | lowerByte(byte);
export const partStartKey = (first, second) => nextTrigram(nextTrigram(0xff, first), second);
export const gramKey = (first, second) => first * 2 ** 21 + second;

/** A number's letters are hexadecimal digits or a unit, not parts. */
export function startsKeyedPart(bytes, start, at, end) {
  return (
    at + 2 < end &&
    bytes[start] > LAST_DIGIT &&
    bytes[at] > LAST_DIGIT &&
    isPartBoundary(bytes[at - 1], bytes[at], bytes[at + 1])
  );
}
