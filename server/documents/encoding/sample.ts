import { isAscii } from "node:buffer";

/** A file is sampled all along, so that a header pasted from elsewhere does not speak for the rest. */
const SAMPLE_PARTS = 4;
const BYTES_PER_PART = 384;
const LINE_FEED = 0x0a;

/**
 * Runs of non-ASCII bytes, each with the ASCII around it. The rest of a source file reads the same in every
 * 8-bit encoding, and would only drown them.
 */
export function takeSample(bytes: Buffer): Buffer {
  const runs: Buffer[] = [];
  for (let part = 1, start = 0; start < bytes.length; part++) {
    // No encoding uses a line feed inside a character.
    const end =
      bytes.indexOf(LINE_FEED, Math.max(start, Math.ceil((bytes.length * part) / SAMPLE_PARTS))) + 1 ||
      bytes.length;
    runs.push(...findNonAsciiRuns(bytes.subarray(start, end)));
    start = end;
  }
  return Buffer.concat(runs);
}

function findNonAsciiRuns(part: Buffer): Buffer[] {
  const runs: Buffer[] = [];
  let room = BYTES_PER_PART;
  let first = nextHighByte(part, 0);
  while (room > 0 && first < part.length) {
    // Three ASCII bytes end a run: a trail byte, what follows the character, and one to spare for the next run.
    let last = first;
    let end = first;
    for (; end < part.length && end - last <= 3 && end - first < BYTES_PER_PART; end++) {
      if (part[end] >= 0x80) last = end;
    }
    runs.push(part.subarray(Math.max(first - 1, 0), Math.min(end, last + 3)));
    // A run that was cut short may end inside a character, which must not swallow the next part's first byte.
    if (end - first === BYTES_PER_PART && end < part.length) runs.push(Buffer.of(LINE_FEED));
    room -= end - first;
    first = nextHighByte(part, end);
  }
  return runs;
}

function nextHighByte(bytes: Buffer, from: number): number {
  const stride = 1024;
  let at = from;
  while (at + stride <= bytes.length && isAscii(bytes.subarray(at, at + stride))) at += stride;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}
