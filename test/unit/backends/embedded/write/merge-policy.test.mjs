import fc from "fast-check";
import { expect, test } from "vitest";
import {
  batchCost,
  planBatches,
  planMerge,
  planOptimize,
  FIRST_BATCH_COST,
} from "../../../../../server/backends/embedded/write/merge-policy";

const MB = 2 ** 20;
const MAX_SEGMENT_COST = 96 * MB;
const sized = (cost, totalCost = cost) => ({ live: { cost }, totalCost });
const liveCost = (segments) => segments.reduce((sum, { live }) => sum + live.cost, 0);

test("batches hold each file once and in order, the first is small, and none is too large unless one file is", () => {
  const sizes = fc.array(fc.oneof(fc.nat(MB), fc.nat(256 * MB)), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 4 }), (bytes, threads) => {
      const entries = bytes.map((size, path) => ({ path, size }));
      const batches = planBatches(entries, threads);
      expect(batches.flat()).toEqual(entries);
      const maxFirstCost = batches.length === 1 ? 2 * FIRST_BATCH_COST : FIRST_BATCH_COST;
      batches.forEach((batch, number) => {
        if (batch.length !== 1)
          expect(batchCost(batch)).toBeLessThanOrEqual(number ? MAX_SEGMENT_COST : maxFirstCost);
      });
    }),
    { seed: 1 },
  );
});

test("work just above the inline limit is not split between threads", () => {
  const entries = Array.from({ length: 20 }, (_, path) => ({ path, size: MB }));
  expect(planBatches(entries, 4)).toEqual([entries]);
});

test("ten thousand saves leave few segments, and each byte is merged only a few times", () => {
  let segments = [];
  let [merged, maxSegments] = [0, 0];
  for (let save = 0; save < 10_000; save++) {
    segments.push(sized(20_000));
    for (let due; (due = planMerge(segments)); merged += liveCost(due))
      segments = [...segments.filter((segment) => !due.includes(segment)), sized(liveCost(due))];
    maxSegments = Math.max(maxSegments, segments.length);
  }
  expect(maxSegments).toBeLessThan(25);
  expect(merged / liveCost(segments)).toBeLessThan(10);
});

test("a segment is rewritten alone once much of it is deleted, and not before", () => {
  const overDeleted = sized(80 * MB, MAX_SEGMENT_COST);
  expect(planMerge([sized(90 * MB, MAX_SEGMENT_COST)])).toBeUndefined();
  expect(planMerge([sized(MAX_SEGMENT_COST), overDeleted])).toEqual([overDeleted]);
});

test("optimizing joins what fits together, drops deleted files, and leaves a full segment without deletes alone", () => {
  const [small, medium, withDeletes] = [sized(MB), sized(40 * MB), sized(90 * MB, 91 * MB)];
  expect(planOptimize([sized(MAX_SEGMENT_COST), withDeletes, medium, small])).toEqual([
    [small, medium],
    [withDeletes],
  ]);
});
