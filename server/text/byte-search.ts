const CASE_BIT = 0x20;
const MAX_SKIP = 0xff;

/**
 * Boyer-Moore-Horspool search that ignores ASCII case. Ignoring the case bit also equates some other bytes,
 * so a match may be a false positive.
 */
export class ByteSearch {
  private readonly needle: Uint8Array;
  private readonly skips: Uint8Array;

  constructor(needle: Uint8Array) {
    this.needle = new Uint8Array(needle.subarray(0, MAX_SKIP)).map((byte) => byte | CASE_BIT);
    const last = this.needle.length - 1;
    this.skips = new Uint8Array(0x100).fill(last + 1);
    for (let at = 0; at < last; at++) this.skips[this.needle[at]] = last - at;
  }

  /** The offset of the first match between `from` and `to`, or -1. */
  find(bytes: Uint8Array, from: number, to: number): number {
    const { needle, skips } = this;
    const last = needle.length - 1;
    if (last < 0) return from;
    const lastByte = needle[last];
    for (let end = from + last, byte; end < to; end += skips[byte]) {
      if ((byte = bytes[end] | CASE_BIT) !== lastByte) continue;
      let same = 1;
      while (same <= last && (bytes[end - same] | CASE_BIT) === needle[last - same]) same++;
      if (same > last) return end - last;
    }
    return -1;
  }
}
