import { andStats, orStats } from "./term-uses";

/** The files that hold a term, ascending, with its uses in each as term-uses.ts packs them. */
export class PostingList {
  constructor(
    readonly docIds: Int32Array,
    readonly stats: Int32Array,
  ) {}

  static allocate(length: number): PostingList {
    // For a short list an allocation costs more than filling it, so the arrays share one.
    const memory = new ArrayBuffer(8 * length);
    return new PostingList(new Int32Array(memory, 0, length), new Int32Array(memory, 4 * length, length));
  }

  get length(): number {
    return this.docIds.length;
  }

  /** 0 if the file is not listed. */
  findStats(docId: number): number {
    let low = 0;
    for (let high = this.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.docIds[middle] <= docId) low = middle;
      else high = middle;
    }
    return this.docIds.at(low) === docId ? this.stats[low] : 0;
  }

  /** The files in both lists, for a term made of both. */
  and(other: PostingList, prominence: "both" | "either"): PostingList {
    const both = PostingList.allocate(Math.min(this.length, other.length));
    let count = 0;
    for (let i = 0, j = 0; i < this.docIds.length && j < other.docIds.length;) {
      if (this.docIds[i] < other.docIds[j]) i++;
      else if (this.docIds[i] > other.docIds[j]) j++;
      else {
        both.docIds[count] = this.docIds[i];
        both.stats[count++] = andStats(this.stats[i++], other.stats[j++], prominence);
      }
    }
    return both.truncate(count);
  }

  /** The files in either list, for a term that may be either. */
  or(other: PostingList): PostingList {
    const either = PostingList.allocate(this.length + other.length);
    let count = 0;
    for (let i = 0, j = 0; i < this.length || j < other.length; count++) {
      const docId =
        j === other.length || (i < this.length && this.docIds[i] < other.docIds[j])
          ? this.docIds[i]
          : other.docIds[j];
      const own = i < this.length && this.docIds[i] === docId ? this.stats[i++] : 0;
      const others = j < other.length && other.docIds[j] === docId ? other.stats[j++] : 0;
      either.docIds[count] = docId;
      either.stats[count] = orStats(own, others);
    }
    return either.truncate(count);
  }

  truncate(count: number): PostingList {
    return new PostingList(this.docIds.subarray(0, count), this.stats.subarray(0, count));
  }
}
