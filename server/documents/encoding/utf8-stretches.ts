// Finds what could be UTF-8 among bytes that are not all valid. A stretch is a row of valid multi-byte sequences with
// nothing between them. Legacy text has short ones by chance: one GBK character in five is a valid two-byte sequence.

/** Chance makes a longer sequence about as rarely as three two-byte ones in a row, so it weighs as much. */
const LONG_SEQUENCE_WEIGHT = 3;

/** Hardly anything is written in the planes that later lead bytes start. */
export const LAST_USED_LEAD = 0xf0;

/** From this weight on, a stretch is hardly ever chance. */
export const FIRM_WEIGHT = 2 * LONG_SEQUENCE_WEIGHT;

/** Walks the bytes from 0x80 up, a stretch or an invalid byte at a time. */
export class Utf8Stretches {
  start = 0;
  end: number;
  /** Its evidence for UTF-8. 0 for an invalid byte. */
  weight = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.end = from;
  }

  next(): boolean {
    const { bytes, to } = this;
    let at = this.end;
    while (at < to && bytes[at] < 0x80) at++;
    if (at >= to) return false;
    this.start = at;
    this.weight = 0;
    for (let length; (length = measureSequence(bytes, at, to)) > 0; at += length)
      this.weight += length === 2 || bytes[at] > LAST_USED_LEAD ? length / 2 : LONG_SEQUENCE_WEIGHT;
    this.end = Math.max(at, this.start + 1);
    return true;
  }

  /** How many of its two sides have no other byte from 0x80 up beside them. */
  get freeSides(): number {
    const { bytes, start, end } = this;
    return (
      Number(start === this.from || bytes[start - 1] < 0x80) + Number(end === this.to || bytes[end] < 0x80)
    );
  }

  /** It stands alone, or is too long to pass over. */
  get couldBeUtf8(): boolean {
    return this.weight > 0 && this.weight + this.freeSides * LONG_SEQUENCE_WEIGHT >= FIRM_WEIGHT;
  }
}

/** The length of the valid multi-byte sequence at an offset, or 0. */
export function measureSequence(bytes: Buffer, at: number, end: number): number {
  const lead = bytes[at];
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + length > end) return 0;
  // The second byte's range rules out overlong forms, surrogates and code points beyond the last.
  const min = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const max = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < min || bytes[at + 1] > max) return 0;
  for (let next = 2; next < length; next++) if (!isContinuation(bytes[at + next])) return 0;
  return length;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
