// What the index knows of a term in one file, as one integer, which is never 0:
//   bits 10-30  its uses, each times its fit
//   bits 5-9    the best fit of any prominent use
//   bits 0-4    the best fit of any use
// A fit's code has a bit for each fit that is no better. So OR gives the better of two and AND the worse, with no
// branch to mispredict.
import { FIT } from "../../../scoring/weights";

const FITS = Object.values(FIT).sort((left, right) => left - right);
/** One for each of FITS. A literal, so that the bundler writes it into the hot loops. */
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

/** Takes nothing from the uses that it is joined with. */
export const NEUTRAL_STATS = (MAX_WEIGHTED_TF << TF_SHIFT) | FIT_MASK;

/**
 * For a term made of two pieces: it is at most as frequent, and fits at most as well, as either. `prominence` says
 * whether both pieces, or one, must be prominent.
 */
export function andStats(left: number, right: number, prominence: "both" | "either"): number {
  const fit = left & right & FIT_MASK;
  const prominent = (prominence === "both" ? left & right : left | right) & (fit << FIT_BITS);
  return (Math.min(left, right) & ~BOTH_FITS_MASK) | prominent | fit;
}

/** For a term that may be either of two. */
export function orStats(left: number, right: number): number {
  const weightedTf = Math.min(MAX_WEIGHTED_TF, getWeightedTf(left) + getWeightedTf(right));
  return (weightedTf << TF_SHIFT) | ((left | right) & BOTH_FITS_MASK);
}
