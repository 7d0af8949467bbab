// A file is read as a row of parts, each in one encoding. Most files have one.

/** Bytes between two parts, which are byte-order marks and escape sequences, have no text. */
export interface Part {
  start: number;
  end: number;
  /** VS Code's id, or one of ISO-2022-JP's two sets. */
  encoding: string;
}

export interface DecodedPart extends Part {
  text: string;
}

/** What an 8-bit part is said to be in until its encoding is known. */
export const EIGHT_BIT = "utf8";

export function isEightBit({ encoding }: Part): boolean {
  return encoding === EIGHT_BIT;
}

/** Adds a part to the end of a row, or lengthens the last one if it goes on from there. */
export function appendPart(parts: Part[], start: number, end: number, encoding: string): void {
  const last = parts.at(-1);
  if (last?.encoding === encoding && last.end === start) last.end = end;
  else if (end > start) parts.push({ start, end, encoding });
}

/** The parts' bytes as one buffer, in which no character spans two of them. */
export function joinParts(bytes: Buffer, parts: Part[]): Buffer {
  const pieces = parts.map(({ start, end }) => bytes.subarray(start, end));
  const lineFeed = Buffer.from("\n");
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces.flatMap((piece) => [piece, lineFeed]));
}
