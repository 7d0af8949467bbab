// Turns a file's bytes into text. The encoding comes from a byte-order mark, else from a setting or the
// index, else is UTF-8 if the bytes are valid, and is otherwise guessed.
import { isAscii, isUtf8 } from "node:buffer";
import { hasBinaryNul, looksRandom } from "./binary";
import { convert, countInvalid } from "./convert";
import { guessEightBit, SUPERSETS, type Guess, type GuessHints } from "./guess";
import { guessUtf16 } from "./guess-utf16";
import { isLegacy, isUtf16 } from "./names";

/** Encodings are VS Code's ids, as `toEncodingId` returns them. */
export interface DecodeHints extends GuessHints {
  /** From a setting, or the encoding that the index recorded. Only a byte-order mark overrides it. */
  forced?: string;
}

interface Decoded extends Guess {
  /** Without a byte-order mark. */
  text: string;
}

interface ByteOrderMark {
  bytes: readonly number[];
  encoding?: string;
}

const BYTE_ORDER_MARKS: readonly ByteOrderMark[] = [
  { bytes: [0xef, 0xbb, 0xbf], encoding: "utf8bom" },
  // UTF-32, which the editor cannot show: better skipped than misread as UTF-16.
  { bytes: [0xff, 0xfe, 0x00, 0x00] },
  { bytes: [0xff, 0xfe], encoding: "utf16le" },
  { bytes: [0xfe, 0xff], encoding: "utf16be" },
  { bytes: [0x84, 0x31, 0x95, 0x33], encoding: "gb18030" },
];

/**
 * A file's text, or undefined for a binary file. Decoding again with the returned encoding forced gives the
 * same text.
 */
export function decode(bytes: Buffer, hints: DecodeHints = {}): Decoded | undefined {
  const { forced } = hints;
  const mark = findByteOrderMark(bytes);
  if (mark) return mark.encoding ? decodeAs(bytes.subarray(mark.bytes.length), mark.encoding) : undefined;
  if (forced && isUtf16(forced)) return decodeAs(bytes, forced);
  if (hasBinaryNul(bytes)) return forced ? undefined : decodeUtf16(bytes);
  if (isAscii(bytes)) return { text: bytes.toString("latin1"), encoding: "utf8", doubtful: false };
  if (forced) return decodeAs(bytes, isLegacy(forced) ? forced : "utf8");
  if (isUtf8(bytes)) return decodeAs(bytes, "utf8");
  return decodeUtf16(bytes) ?? decodeEightBit(bytes, hints);
}

/** True for ASCII text, which `decode` returns unchanged unless UTF-16 is forced. */
export function isPlainAscii(bytes: Buffer): boolean {
  return isAscii(bytes) && !hasBinaryNul(bytes);
}

/** True for UTF-8 with no byte-order mark, which `decode` reads as that unless an encoding is forced. */
export function isPlainUtf8(bytes: Buffer): boolean {
  return isUtf8(bytes) && !hasBinaryNul(bytes) && !findByteOrderMark(bytes);
}

/** True when a file's first HEAD_BYTES are enough to tell that `decode` would find it binary. */
export function startsAsBinary(head: Buffer): boolean {
  return hasBinaryNul(head) && !findByteOrderMark(head)?.encoding && !guessUtf16(head);
}

/** Where the text starts. */
export function skipByteOrderMark(bytes: Buffer): number {
  return findByteOrderMark(bytes)?.bytes.length ?? 0;
}

function findByteOrderMark(bytes: Buffer): ByteOrderMark | undefined {
  return BYTE_ORDER_MARKS.find((mark) => mark.bytes.every((byte, at) => bytes[at] === byte));
}

function decodeAs(bytes: Buffer, encoding: string): Decoded {
  return { text: convert(bytes, encoding), encoding, doubtful: false };
}

function decodeUtf16(bytes: Buffer): Decoded | undefined {
  const guess = guessUtf16(bytes);
  return guess && { text: convert(bytes, guess.encoding), ...guess };
}

function decodeEightBit(bytes: Buffer, hints: GuessHints): Decoded | undefined {
  const { encoding, doubtful } = guessEightBit(bytes, hints);
  if (doubtful && looksRandom(bytes)) return undefined;
  const text = convert(bytes, encoding);
  const superset = SUPERSETS[encoding];
  // Report the superset only for a file that uses its extra characters.
  if (superset && text.includes("\ufffd")) {
    const fuller = convert(bytes, superset);
    if (countInvalid(fuller) < countInvalid(text)) return { text: fuller, encoding: superset, doubtful };
  }
  return { text, encoding, doubtful };
}
