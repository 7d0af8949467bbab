import { expect, test } from "vitest";
import * as uses from "../../../../../server/backends/embedded/read/term-uses";
import { FIT } from "../../../../../server/scoring/weights";

const FITS = Object.values(FIT);
const PAIRS = FITS.flatMap((left) => FITS.map((right) => [left, right]));

const pack = (frequency, fit, prominentFit) =>
  (frequency << uses.FREQUENCY_SHIFT) | (uses.codeOfFit(prominentFit) << uses.FIT_BITS) | uses.codeOfFit(fit);
const unpack = (packed) => [uses.frequencyOf(packed), uses.bestFitOf(packed), uses.prominentFitOf(packed)];

test("there is a bit for each fit", () => expect(FITS).toHaveLength(uses.FIT_BITS));

test("either of two terms adds their uses and takes the better fit", () => {
  for (const [left, right] of PAIRS) {
    const either = uses.usesOfEither(pack(30, left, left), pack(4, right, 0));
    expect(unpack(either)).toEqual([34, Math.max(left, right), left]);
  }
  expect(uses.frequencyOf(uses.usesOfEither(uses.UNCOUNTED, uses.UNCOUNTED))).toBe(uses.MOST_FREQUENCY);
});

test("both of two pieces take the fewer uses and the worse fit", () => {
  for (const [left, right] of PAIRS) {
    const both = (prominence) => unpack(uses.usesOfBoth(pack(30, left, left), pack(4, right, 0), prominence));
    const worse = Math.min(left, right);
    expect(both("either")).toEqual([4, worse, worse]);
    expect(both("both")).toEqual([4, worse, 0]);
  }
});
