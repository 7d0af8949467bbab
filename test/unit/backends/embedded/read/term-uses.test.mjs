import { expect, test } from "vitest";
import * as uses from "../../../../../server/backends/embedded/read/term-uses";
import { FIT } from "../../../../../server/scoring/weights";

const FITS = Object.values(FIT);
const PAIRS = FITS.flatMap((left) => FITS.map((right) => [left, right]));

const pack = (weightedTf, fit, prominentFit) =>
  (weightedTf << uses.TF_SHIFT) | (uses.encodeFit(prominentFit) << uses.FIT_BITS) | uses.encodeFit(fit);
const unpack = (packed) => [
  uses.getWeightedTf(packed),
  uses.getBestFit(packed),
  uses.getProminentFit(packed),
];

test("there is a bit for each fit", () => expect(FITS).toHaveLength(uses.FIT_BITS));

test("either of two terms adds their uses and takes the better fit", () => {
  for (const [left, right] of PAIRS) {
    const either = uses.orStats(pack(30, left, left), pack(4, right, 0));
    expect(unpack(either)).toEqual([34, Math.max(left, right), left]);
  }
  expect(uses.getWeightedTf(uses.orStats(uses.NEUTRAL_STATS, uses.NEUTRAL_STATS))).toBe(uses.MAX_WEIGHTED_TF);
});

test("both of two pieces take the fewer uses and the worse fit", () => {
  for (const [left, right] of PAIRS) {
    const both = (prominence) => unpack(uses.andStats(pack(30, left, left), pack(4, right, 0), prominence));
    const worse = Math.min(left, right);
    expect(both("either")).toEqual([4, worse, worse]);
    expect(both("both")).toEqual([4, worse, 0]);
  }
});
