/** A set of the numbers below a bound, a bit each, so that listing it passes over 32 absent ones at a time. */
export class BitSet {
  readonly words: Int32Array;

  constructor(bound: number) {
    this.words = new Int32Array((bound + 31) >> 5);
  }

  add(number: number): void {
    this.words[number >> 5] |= 1 << number;
  }

  /** Ascending. */
  toArray(): Int32Array {
    const toArray = new Int32Array(this.count());
    this.writeTo(toArray);
    return toArray;
  }

  count(): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at++) {
      const pairs = (words[at] - ((words[at] >>> 1) & 0x55555555)) | 0;
      const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
      count += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
    return count;
  }

  writeTo(toArray: Int32Array): void {
    const { words } = this;
    for (let at = 0, count = 0; at < words.length; at++)
      for (let bits = words[at]; bits !== 0; bits &= (bits - 1) | 0)
        toArray[count++] = 32 * at + 31 - Math.clz32(bits & (-bits | 0));
  }
}
