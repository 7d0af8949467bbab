// BM25. A term scores weight * tf / (tf + norm) in a document: `weight` comes from the term's idf, `tf` is its term
// frequency there, and `norm` comes from the document's length.
import { FIT } from "./weights";

/** How soon more occurrences of a term stop counting. */
export const K1 = 1.2;
/** How much a document's length counts against it, from 0 to 1. */
export const B = 0.75;

/** The score that ever more occurrences approach, where one in a document of average length scores 1. */
export const MAX_TF_SCORE = K1 + 1;

/** Inverse document frequency. A cluster may overestimate `docFrequency`, even past `docCount`. */
export function idf(docFrequency: number, docCount: number): number {
  return Math.log(1 + (Math.max(0, docCount - docFrequency) + 0.5) / (docFrequency + 0.5));
}

/** Returns the function from a document's length to its norm: the term frequency that earns half a term's weight. */
export function createLengthNorm(docCount: number, totalLength: number): (length: number) => number {
  const perToken = (B * docCount) / Math.max(1, totalLength);
  return (length) => K1 * (1 - B + perToken * length);
}

/** The norm that another `b` would have given. kernels/assembly/lookup/scores.ts does the same. */
export function rescaleNorm(norm: number, b: number): number {
  return norm * (b / B) + K1 * (1 - b / B);
}

/**
 * The saturated term frequency, below 1. In `weightedTf` each occurrence counts by its fit. The best fit caps the
 * result, so that no number of matches inside words outranks the word itself.
 */
export function saturateTf(weightedTf: number, bestFit: number, norm: number): number {
  return (bestFit * weightedTf) / (FIT.whole * (weightedTf + bestFit * norm));
}
