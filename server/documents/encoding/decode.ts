// Turns a file's bytes into text. Its main encoding comes from a byte-order mark, else from a setting or the index, else
// is UTF-8 if the bytes are valid, and is otherwise guessed. Its parts in other encodings follow from the bytes and the
// main encoding alone, never from a hint, so the index need record nothing more to have the same text read again.
import { isAscii, isUtf8 } from "node:buffer";
import { isAscii as isAsciiText } from "../../text/tokens";
import { hasBinaryNul } from "./binary";
import { convert } from "./convert";
import { readEightBitParts } from "./eight-bit";
import { certain, type Guess, type GuessHints } from "./guess";
import { guessUtf16 } from "./guess-utf16";
import { hasShifts, splitAtShifts } from "./iso-2022-jp";
import { isUtf16, toPartEncoding } from "./names";
import { guessOpening } from "./opening";
import { type DecodedPart, EIGHT_BIT, isEightBit, joinParts, type Part } from "./parts";
import { splitSections } from "./utf16-sections";

/** Encodings are VS Code's ids, as `toEncodingId` returns them. */
export interface DecodeHints extends GuessHints {
  /** The main encoding, from a setting or as the index recorded it. Only a byte-order mark overrides it. */
  forced?: string;
  /** Read every byte in the forced encoding: as an editor does, or because the file is known to have no other. */
  uniform?: boolean;
}

export interface Decoded extends Guess {
  /** Without a byte-order mark. */
  text: string;
  /** Set if any of the text is not in `encoding`. Their texts make up the whole. */
  parts?: DecodedPart[];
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
  const { forced, uniform } = hints;
  const mark = findByteOrderMark(bytes);
  const start = mark?.bytes.length ?? 0;
  const named = mark ? mark.encoding : forced;
  if (mark && !named) return undefined;
  if (named && uniform) return { ...certain(named), text: convert(bytes.subarray(start), named) };
  if (named && (mark || isUtf16(named))) return decodeFrom(bytes, start, certain(named));
  if (hasBinaryNul(bytes)) {
    const opening = guessOpening(bytes);
    if (!opening) return undefined;
    if (isUtf16(opening.encoding)) return forced ? undefined : decodeFrom(bytes, 0, opening);
  } else if (!forced && !isUtf8(bytes)) {
    const guess = guessUtf16(bytes);
    if (guess) return decodeFrom(bytes, 0, guess);
  }
  const { main, parts, isRandom } = readEightBitParts(bytes, splitParts(bytes, 0, EIGHT_BIT), hints);
  return isRandom ? undefined : assemble(main, parts);
}

/**
 * True for ASCII text, which `decode` returns unchanged unless UTF-16 is forced. With `uniform`, other encodings
 * are not looked for.
 */
export function isPlainAscii(bytes: Buffer, uniform = false): boolean {
  return isAscii(bytes) && isPlain(bytes, uniform);
}

/** True for UTF-8 with no byte-order mark, which `decode` reads as that unless an encoding is forced. */
export function isPlainUtf8(bytes: Buffer, uniform = false): boolean {
  return isUtf8(bytes) && isPlain(bytes, uniform) && !findByteOrderMark(bytes);
}

function isPlain(bytes: Buffer, uniform: boolean): boolean {
  return uniform ? !hasBinaryNul(bytes) : !bytes.includes(0) && !hasShifts(bytes);
}

/** True when a file's first HEAD_BYTES are enough to tell that `decode` would find it binary. */
export function startsAsBinary(head: Buffer): boolean {
  return hasBinaryNul(head) && !findByteOrderMark(head)?.encoding && !guessOpening(head);
}

/** Where the text starts. */
export function skipByteOrderMark(bytes: Buffer): number {
  return findByteOrderMark(bytes)?.bytes.length ?? 0;
}

function findByteOrderMark(bytes: Buffer): ByteOrderMark | undefined {
  return BYTE_ORDER_MARKS.find((mark) => mark.bytes.every((byte, at) => bytes[at] === byte));
}

/** All but the lines of an 8-bit part, which may yet differ among themselves. */
function splitParts(bytes: Buffer, start: number, encoding: string): Part[] {
  return splitSections(bytes, start, encoding).flatMap((part) =>
    isEightBit(part) && hasShifts(joinParts(bytes, [part])) ? splitAtShifts(bytes, part) : part,
  );
}

/** For a main encoding that is settled whatever the 8-bit parts hold. */
function decodeFrom(bytes: Buffer, start: number, main: Guess): Decoded {
  const { encoding } = main;
  const hints = isUtf16(encoding) ? {} : { forced: encoding };
  return assemble(main, readEightBitParts(bytes, splitParts(bytes, start, encoding), hints).parts);
}

function assemble(main: Guess, parts: DecodedPart[]): Decoded {
  const text = parts.map((part) => part.text).join("");
  const own = toPartEncoding(main.encoding);
  const isInMain = (part: DecodedPart): boolean =>
    part.encoding === own || (isEightBit(part) && !isUtf16(own) && isAsciiText(part.text));
  return parts.length <= 1 && parts.every(isInMain) ? { ...main, text } : { ...main, text, parts };
}
