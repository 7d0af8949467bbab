// Picks the bytes that a legacy encoding is guessed from: runs of non-ASCII bytes, each with the ASCII next to it. The
// rest of a source file decodes the same in every 8-bit encoding, and would only dilute the evidence.
import { isAscii, isUtf8 } from "node:buffer";
import { LINE_FEED } from "./character-kinds";
import { anyLanguage, measureCost } from "./language-models";
import { FIRM_WEIGHT, Utf8Stretches } from "./utf8-stretches";

/** Samples come from throughout the file, so that a header pasted from elsewhere does not decide for the rest. */
const SAMPLE_PARTS = 4;
const BYTES_PER_PART = 384;
const STRIDE = 1024;

/** A short stretch that costs more as UTF-8 is likelier legacy text. */
const MAX_UTF8_BITS_PER_BYTE = 10;

/** What is likely UTF-8 is left out. */
export function takeSample(bytes: Buffer): Buffer {
  const runs: Buffer[] = [];
  for (let part = 1, start = 0; start < bytes.length; part++) {
    // No encoding uses a line feed inside a character.
    const end =
      bytes.indexOf(LINE_FEED, Math.max(start, Math.ceil((bytes.length * part) / SAMPLE_PARTS))) + 1 ||
      bytes.length;
    runs.push(...findLegacyRuns(bytes.subarray(start, end)));
    start = end;
  }
  return Buffer.concat(runs);
}

function findLegacyRuns(part: Buffer): Buffer[] {
  const runs: Buffer[] = [];
  let room = BYTES_PER_PART;
  let first = nextHighByte(part, 0);
  while (room > 0 && first < part.length) {
    const utf8End = skipUtf8(part, first);
    if (utf8End > first) {
      first = nextHighByte(part, utf8End);
      continue;
    }
    // Three ASCII bytes end a run: a trail byte, what follows the character, and one to spare for the next run.
    let last = first;
    let end = first;
    for (; end < part.length && end - last <= 3 && end - first < BYTES_PER_PART; end++) {
      if (part[end] >= 0x80) last = end;
    }
    const cut = findUtf8(part, first, end);
    const start = first > 0 && part[first - 1] < 0x80 ? first - 1 : first;
    runs.push(part.subarray(start, Math.min(cut, last + 3)));
    // A run that was cut short may end inside a character, which must not swallow the next run's first byte.
    if (cut < end || (end - first === BYTES_PER_PART && end < part.length)) runs.push(Buffer.of(LINE_FEED));
    room -= cut - first;
    first = nextHighByte(part, cut);
  }
  return runs;
}

/** The end of the UTF-8 that starts at a non-ASCII byte, or that byte's offset. */
function skipUtf8(bytes: Buffer, at: number): number {
  const stretch = new Utf8Stretches(bytes, at, bytes.length);
  stretch.next();
  if (!isLeftOut(bytes, stretch)) return at;
  const lineEnd = bytes.indexOf(LINE_FEED, at + STRIDE);
  return lineEnd > 0 && lineEnd - at < 2 * STRIDE && isUtf8(bytes.subarray(at, lineEnd))
    ? lineEnd
    : stretch.end;
}

/** Where UTF-8 starts within a run, or the run's end. */
function findUtf8(bytes: Buffer, start: number, end: number): number {
  const stretch = new Utf8Stretches(bytes, start, end);
  // In a double-byte encoding, an ASCII byte after a high one may be the second half of a character.
  while (stretch.next()) {
    const isApart = bytes[stretch.start - 1] < 0x40;
    if (stretch.start > start && (stretch.weight >= FIRM_WEIGHT || (isApart && isLeftOut(bytes, stretch))))
      return stretch.start;
  }
  return end;
}

function isLeftOut(bytes: Buffer, { start, end, weight, freeSides }: Utf8Stretches): boolean {
  if (weight >= FIRM_WEIGHT) return true;
  if (weight === 0 || freeSides < 2) return false;
  const hasLongSequence = end - start !== 2 * weight;
  const maxBits = (end - start) * MAX_UTF8_BITS_PER_BYTE;
  return hasLongSequence || measureCost(anyLanguage, bytes.toString("utf8", start, end)) <= maxBits;
}

function nextHighByte(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] < 0x80) {
    const isAtStride = (at - from) % STRIDE === STRIDE - 1;
    at += isAtStride && isAscii(bytes.subarray(at, at + STRIDE)) ? STRIDE : 1;
  }
  return Math.min(at, bytes.length);
}
