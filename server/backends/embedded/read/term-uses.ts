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
export const FREQUENCY_SHIFT = 2 * FIT_BITS;
const FIT_MASK = (1 << FIT_BITS) - 1;
export const BOTH_FITS = (1 << FREQUENCY_SHIFT) - 1;
/** Far past the point where BM25 stops growing. */
export const MOST_FREQUENCY = (1 << (31 - FREQUENCY_SHIFT)) - 1;

export const codeOfFit = (fit: number): number => (1 << FITS.filter((other) => other <= fit).length) - 1;
const FIT_OF_CODE = Uint8Array.from({ length: FIT_MASK + 1 }, (_, code) => FITS[31 - Math.clz32(code)] ?? 0);

export const frequencyOf = (uses: number): number => uses >> FREQUENCY_SHIFT;
export const bestFitOf = (uses: number): number => FIT_OF_CODE[uses & FIT_MASK];
export const prominentFitOf = (uses: number): number => FIT_OF_CODE[(uses >> FIT_BITS) & FIT_MASK];

/** Takes nothing from the uses that it is joined with. */
export const UNCOUNTED = (MOST_FREQUENCY << FREQUENCY_SHIFT) | FIT_MASK;

/**
 * For a term made of two pieces: it is at most as frequent, and fits at most as well, as either. `prominence` says
 * whether both pieces, or one, must be prominent.
 */
export function usesOfBoth(left: number, right: number, prominence: "both" | "either"): number {
  const fit = left & right & FIT_MASK;
  const prominent = (prominence === "both" ? left & right : left | right) & (fit << FIT_BITS);
  return (Math.min(left, right) & ~BOTH_FITS) | prominent | fit;
}

/** For a term that may be either of two. */
export function usesOfEither(left: number, right: number): number {
  const frequency = Math.min(MOST_FREQUENCY, frequencyOf(left) + frequencyOf(right));
  return (frequency << FREQUENCY_SHIFT) | ((left | right) & BOTH_FITS);
}
