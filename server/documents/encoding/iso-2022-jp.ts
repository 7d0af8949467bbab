// ISO-2022-JP is 7-bit: an escape sequence shifts from ASCII to two-byte characters or half-width kana, and another
// shifts back. With their high bits set, the shifted bytes are EUC-JP's and Shift_JIS's.
import iconv from "iconv-lite";
import type { Part } from "./parts";

const KANJI = { name: "jisx0208", eightBit: "eucjp", width: 2 };
const KANA = { name: "jisx0201", eightBit: "shiftjis", width: 1 };

const SHIFT_TO_KANJI = Buffer.from("\x1b$");
const SHIFT_TO_KANA = Buffer.from("\x1b(I");
const SHIFT_BYTES = 3;

/** A shift, its characters, and the shift back, which is missing at the end of a line that was cut short. */
// eslint-disable-next-line no-control-regex -- the escape character is what is sought
const SHIFTED = /\x1b(?:\$[@B]((?:[!-~]{2})+)|\(I([!-_]+))(?:\x1b\([BJ])?/g;

export function isShifted(encoding: string): boolean {
  return encoding === KANJI.name || encoding === KANA.name;
}

export function hasShifts(bytes: Buffer): boolean {
  return bytes.includes(0x1b) && (bytes.includes(SHIFT_TO_KANJI) || bytes.includes(SHIFT_TO_KANA));
}

/** Cuts what is shifted out of an 8-bit part. */
export function splitAtShifts(bytes: Buffer, { start, end, encoding }: Part): Part[] {
  const parts: Part[] = [];
  let done = start;
  for (const found of bytes.toString("latin1", start, end).matchAll(SHIFTED)) {
    const [whole, kanji = "", kana = ""] = found;
    const at = start + found.index;
    if (at > done) parts.push({ start: done, end: at, encoding });
    parts.push({
      start: at + SHIFT_BYTES,
      end: at + SHIFT_BYTES + kanji.length + kana.length,
      encoding: kanji ? KANJI.name : KANA.name,
    });
    done = at + whole.length;
  }
  return done < end ? [...parts, { start: done, end, encoding }] : parts;
}

/** How many bytes each character has in a shifted part. */
export function getShiftedWidth(encoding: string): number {
  return getSet(encoding).width;
}

/** One UTF-16 unit for each character, also for one that is not assigned. */
export function decodeShifted(bytes: Buffer, encoding: string): string {
  const { eightBit, width } = getSet(encoding);
  const raised = Buffer.from(bytes.map((byte) => byte | 0x80));
  const text = iconv.decode(raised, eightBit);
  if (!text.includes("\ufffd")) return text;
  const decodeOne = (_: unknown, index: number): string =>
    iconv.decode(raised.subarray(index * width, (index + 1) * width), eightBit)[0];
  return Array.from({ length: bytes.length / width }, decodeOne).join("");
}

/** Without shifts. Undefined unless the set has every character. */
export function encodeShifted(text: string, encoding: string): Buffer | undefined {
  const raised = iconv.encode(text, getSet(encoding).eightBit);
  const bytes = Buffer.from(raised.map((byte) => byte & 0x7f));
  return raised.every((byte) => byte > 0xa0) && decodeShifted(bytes, encoding) === text ? bytes : undefined;
}

function getSet(encoding: string): typeof KANJI {
  return encoding === KANA.name ? KANA : KANJI;
}
