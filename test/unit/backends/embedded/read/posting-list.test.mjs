import { expect, test } from "vitest";
import {
  andStats,
  encodeFit,
  FIT_BITS,
  getBestFit,
  getProminentFit,
  getWeightedTf,
  MAX_WEIGHTED_TF,
  NEUTRAL_STATS,
  orStats,
  TF_SHIFT,
} from "../../../../../server/backends/embedded/read/posting-list";
import { FIT } from "../../../../../server/scoring/weights";

const FITS = Object.values(FIT);
const PAIRS = FITS.flatMap((left) => FITS.map((right) => [left, right]));

const pack = (weightedTf, fit, prominentFit) =>
  (weightedTf << TF_SHIFT) | (encodeFit(prominentFit) << FIT_BITS) | encodeFit(fit);
const unpack = (packed) => [getWeightedTf(packed), getBestFit(packed), getProminentFit(packed)];

test("there is a bit for each fit", () => expect(FITS).toHaveLength(FIT_BITS));

test("OR adds the term frequencies and takes the better fit", () => {
  for (const [left, right] of PAIRS) {
    const either = orStats(pack(30, left, left), pack(4, right, 0));
    expect(unpack(either)).toEqual([34, Math.max(left, right), left]);
  }
  expect(getWeightedTf(orStats(NEUTRAL_STATS, NEUTRAL_STATS))).toBe(MAX_WEIGHTED_TF);
});

test("AND takes the lower term frequency and the worse fit", () => {
  for (const [left, right] of PAIRS) {
    const both = (prominence) => unpack(andStats(pack(30, left, left), pack(4, right, 0), prominence));
    const worse = Math.min(left, right);
    expect(both("either")).toEqual([4, worse, worse]);
    expect(both("both")).toEqual([4, worse, 0]);
  }
});
