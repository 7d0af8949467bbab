import fc from "fast-check";
import { expect, test } from "vitest";
import {
  costOfEntries,
  planBatches,
  planMerge,
  planOptimize,
  SMALL_WORK,
} from "../../../../../server/backends/embedded/write/plans";

const MB = 2 ** 20;
const FULL = 96 * MB;
const sized = (cost, totalCost = cost) => ({ live: { cost }, totalCost });
const costOf = (segments) => segments.reduce((sum, { live }) => sum + live.cost, 0);

test("batches hold each file once and in order, the first is small, and none is too large unless one file is", () => {
  const sizes = fc.array(fc.oneof(fc.nat(MB), fc.nat(256 * MB)), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 4 }), (bytes, threads) => {
      const entries = bytes.map((size, path) => ({ path, size }));
      const batches = planBatches(entries, threads);
      expect(batches.flat()).toEqual(entries);
      const mostInFirst = batches.length === 1 ? 2 * SMALL_WORK : SMALL_WORK;
      batches.forEach((batch, number) => {
        if (batch.length !== 1) expect(costOfEntries(batch)).toBeLessThanOrEqual(number ? FULL : mostInFirst);
      });
    }),
    { seed: 1 },
  );
});

test("a little more than small work is not shared between threads", () => {
  const entries = Array.from({ length: 20 }, (_, path) => ({ path, size: MB }));
  expect(planBatches(entries, 4)).toEqual([entries]);
});

test("ten thousand saves leave few segments, and each byte is merged only a few times", () => {
  let segments = [];
  let [merged, most] = [0, 0];
  for (let save = 0; save < 10_000; save++) {
    segments.push(sized(20_000));
    for (let due; (due = planMerge(segments)); merged += costOf(due))
      segments = [...segments.filter((segment) => !due.includes(segment)), sized(costOf(due))];
    most = Math.max(most, segments.length);
  }
  expect(most).toBeLessThan(25);
  expect(merged / costOf(segments)).toBeLessThan(10);
});

test("a segment is rewritten alone once much of it is deleted, and not before", () => {
  const hollow = sized(80 * MB, FULL);
  expect(planMerge([sized(90 * MB, FULL)])).toBeUndefined();
  expect(planMerge([sized(FULL), hollow])).toEqual([hollow]);
});

test("optimizing joins what fits together, drops deleted files, and leaves a full sound segment alone", () => {
  const [small, medium, dented] = [sized(MB), sized(40 * MB), sized(90 * MB, 91 * MB)];
  expect(planOptimize([sized(FULL), dented, medium, small])).toEqual([[small, medium], [dented]]);
});
