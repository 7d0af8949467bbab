import { isAscii, isUtf8 } from "node:buffer";
import { hasBinaryNul, headOf, isFullOfControls } from "./binary";
import { convert, countInvalid } from "./convert";
import { guessEightBit, SUPERSETS, type Guess, type GuessHints } from "./guess";
import { guessUtf16 } from "./guess-utf16";
import { isLegacy, isUtf16 } from "./names";

/** Encodings are VS Code's ids, as `encodingIdOf` gives them. */
export interface DecodeHints extends GuessHints {
  /** A setting, or the encoding that the index recorded. Only a byte-order mark beats it. */
  forced?: string;
}

export interface Decoded extends Guess {
  /** Without a byte-order mark. */
  text: string;
}

/** A file's text, or undefined for a binary file. Forcing the encoding returned gives the same text. */
export function decode(bytes: Buffer, hints: DecodeHints = {}): Decoded | undefined {
  const { forced } = hints;
  const marked = markedEncoding(bytes);
  if (marked) return certain(bytes.subarray(marked === "utf8bom" ? 3 : 2), marked);
  if (forced && isUtf16(forced)) return certain(bytes, forced);
  if (hasBinaryNul(bytes)) return forced ? undefined : decodeUtf16(bytes);
  if (isAscii(bytes)) return { text: bytes.toString("latin1"), encoding: "utf8", doubtful: false };
  if (forced) return certain(bytes, isLegacy(forced) ? forced : "utf8");
  if (isUtf8(bytes)) return certain(bytes, "utf8");
  return decodeUtf16(bytes) ?? decodeEightBit(bytes, hints);
}

/** True for ASCII text, which `decode` returns unchanged unless UTF-16 is forced. */
export function isPlainAscii(bytes: Buffer): boolean {
  return isAscii(bytes) && !hasBinaryNul(bytes);
}

/** True when a file's first HEAD_BYTES are enough to tell that `decode` would find it binary. */
export function startsAsBinary(head: Buffer): boolean {
  return hasBinaryNul(head) && !markedEncoding(head) && !guessUtf16(head);
}

function markedEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf8bom";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  // Two more NULs make the mark UTF-32's, which the editor cannot show: better skipped than misread.
  if (bytes[0] === 0xff && bytes[1] === 0xfe && (bytes[2] !== 0 || bytes[3] !== 0)) return "utf16le";
  return undefined;
}

function certain(bytes: Buffer, encoding: string): Decoded {
  return { text: convert(bytes, encoding), encoding, doubtful: false };
}

function decodeUtf16(bytes: Buffer): Decoded | undefined {
  const guess = guessUtf16(bytes);
  return guess && { text: convert(bytes, guess.encoding), ...guess };
}

function decodeEightBit(bytes: Buffer, hints: GuessHints): Decoded | undefined {
  const { encoding, doubtful } = guessEightBit(bytes, hints);
  if (doubtful && isFullOfControls(headOf(bytes))) return undefined;
  const text = convert(bytes, encoding);
  const superset = SUPERSETS[encoding];
  // A superset is named only for a file that needs it.
  if (superset && text.includes("\ufffd")) {
    const fuller = convert(bytes, superset);
    if (countInvalid(fuller) < countInvalid(text)) return { text: fuller, encoding: superset, doubtful };
  }
  return { text, encoding, doubtful };
}
