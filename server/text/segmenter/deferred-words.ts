const BUCKET_BITS = 17;
const NONE = -1;

function toBucket(first: number, second: number): number {
  return Math.imul((first << 16) | second, 0x9e3779b1) >>> (32 - BUCKET_BITS);
}

/**
 * Words that are held back until a text contains them. Each takes about 15 bytes here, and over 300 in jieba's trie.
 * They are chained by a hash of their first two UTF-16 units, so each must have at least two.
 */
export class DeferredWords {
  /** The words end to end. Word n lies from `starts[n]` to `starts[n + 1]`. */
  private readonly units: Uint16Array;
  private readonly starts: Int32Array;
  private readonly firstInBucket = new Int32Array(1 << BUCKET_BITS).fill(NONE);
  private readonly nextInBucket: Int32Array;
  private count = 0;

  /** Room that stays unused takes no memory, as the system provides a page when it is first written. */
  constructor(maxUnits: number) {
    this.units = new Uint16Array(maxUnits);
    this.starts = new Int32Array((maxUnits >>> 1) + 1);
    this.nextInBucket = new Int32Array(maxUnits >>> 1);
  }

  add(word: string): void {
    const id = this.count++;
    const start = this.starts[id];
    for (let at = 0; at < word.length; at++) this.units[start + at] = word.charCodeAt(at);
    this.starts[id + 1] = start + word.length;
    const bucket = toBucket(word.charCodeAt(0), word.charCodeAt(1));
    this.nextInBucket[id] = this.firstInBucket[bucket];
    this.firstInBucket[bucket] = id;
  }

  /** Removes and returns the words that occur in the text. */
  takeOccurring(text: string): string[] {
    const { units, starts, firstInBucket, nextInBucket } = this;
    const taken: string[] = [];
    for (let at = 0; at + 1 < text.length; at++) {
      const bucket = toBucket(text.charCodeAt(at), text.charCodeAt(at + 1));
      for (let id = firstInBucket[bucket], previous = NONE; id !== NONE; id = nextInBucket[id]) {
        let unit = starts[id];
        let end = at;
        for (; unit < starts[id + 1] && units[unit] === text.charCodeAt(end); end++) unit++;
        if (unit < starts[id + 1]) {
          previous = id;
          continue;
        }
        taken.push(text.slice(at, end));
        if (previous === NONE) firstInBucket[bucket] = nextInBucket[id];
        else nextInBucket[previous] = nextInBucket[id];
      }
    }
    return taken;
  }
}
