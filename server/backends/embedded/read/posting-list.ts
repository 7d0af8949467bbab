// The decoded postings of a query term, which may combine many dictionary terms. Each doc id comes with the term's
// stats in that document, packed into one integer that is never 0:
//   bits 10-30  weighted term frequency: the sum of the fits of all occurrences
//   bits 5-9    the best fit of any prominent occurrence
//   bits 0-4    the best fit of any occurrence
// A fit is encoded in unary, with a bit for itself and for each worse fit. Bitwise OR then gives the better of two
// fits and AND the worse, with no branch to mispredict.
import { FIT } from "../../../scoring/weights";

const FITS = Object.values(FIT).sort((left, right) => left - right);
/** One bit for each of FITS. */
export const FIT_BITS = 5;
export const TF_SHIFT = 2 * FIT_BITS;
const FIT_MASK = (1 << FIT_BITS) - 1;
export const BOTH_FITS_MASK = (1 << TF_SHIFT) - 1;
/** Far past the point where BM25 stops growing. */
export const MAX_WEIGHTED_TF = (1 << (31 - TF_SHIFT)) - 1;

export const encodeFit = (fit: number): number => (1 << FITS.filter((other) => other <= fit).length) - 1;
const FITS_BY_CODE = Uint8Array.from({ length: FIT_MASK + 1 }, (_, code) => FITS[31 - Math.clz32(code)] ?? 0);

export const getWeightedTf = (stats: number): number => stats >> TF_SHIFT;
export const getBestFit = (stats: number): number => FITS_BY_CODE[stats & FIT_MASK];
export const getProminentFit = (stats: number): number => FITS_BY_CODE[(stats >> FIT_BITS) & FIT_MASK];

/** For a document with no stats of its own: `andStats` with this keeps the other side's term frequency and best fit. */
export const NEUTRAL_STATS = (MAX_WEIGHTED_TF << TF_SHIFT) | FIT_MASK;

/**
 * The stats of a term made of two pieces: the lower term frequency and the worse fit. `prominence` says whether both
 * pieces must be prominent, or only one.
 */
export function andStats(left: number, right: number, prominence: "both" | "either"): number {
  const fit = left & right & FIT_MASK;
  const prominent = (prominence === "both" ? left & right : left | right) & (fit << FIT_BITS);
  return (Math.min(left, right) & ~BOTH_FITS_MASK) | prominent | fit;
}

/** The stats of a term with two alternatives: the summed term frequency and the better fits. */
export function orStats(left: number, right: number): number {
  const weightedTf = Math.min(MAX_WEIGHTED_TF, getWeightedTf(left) + getWeightedTf(right));
  return (weightedTf << TF_SHIFT) | ((left | right) & BOTH_FITS_MASK);
}

/** Ascending doc ids, and the packed stats for each in a parallel array. */
export class PostingList {
  constructor(
    readonly docIds: Int32Array,
    readonly stats: Int32Array,
  ) {}

  static allocate(length: number): PostingList {
    // Allocating a short list costs more than filling it, so both arrays share one buffer.
    const memory = new ArrayBuffer(8 * length);
    return new PostingList(new Int32Array(memory, 0, length), new Int32Array(memory, 4 * length, length));
  }

  get length(): number {
    return this.docIds.length;
  }

  /** Returns 0 if the document is not in the list. */
  findStats(docId: number): number {
    let low = 0;
    for (let high = this.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.docIds[middle] <= docId) low = middle;
      else high = middle;
    }
    return this.docIds.at(low) === docId ? this.stats[low] : 0;
  }

  /** The intersection, with stats combined by `andStats`. */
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

  /** The union, with stats combined by `orStats`. */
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
