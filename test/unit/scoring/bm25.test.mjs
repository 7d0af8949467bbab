import { expect, test } from "vitest";
import { createLengthNorm, idf, MAX_TF_SCORE, saturateTf } from "../../../server/scoring/bm25";
import { FIT } from "../../../server/scoring/weights";

test("a whole word scores the textbook BM25", () => {
  // 3 occurrences in a document of twice the average length; the term is in 10 of 1,000 documents.
  const norm = createLengthNorm(1000, 100_000)(200);
  const score = idf(10, 1000) * MAX_TF_SCORE * saturateTf(3 * FIT.whole, FIT.whole, norm);
  expect(score).toBeCloseTo((Math.log(1 + 990.5 / 10.5) * 3 * 2.2) / (3 + 1.2 * (0.25 + 0.75 * 2)), 12);
});

test("idf stays above 0 when a cluster counts more files with a term than there are", () => {
  expect(idf(2000, 1000)).toBeGreaterThan(0);
});

test("no number of matches inside words outranks the word itself", () => {
  const norm = createLengthNorm(1, 100)(100);
  expect(saturateTf(1e6 * FIT.middle, FIT.middle, norm)).toBeLessThan(saturateTf(FIT.whole, FIT.whole, norm));
});
