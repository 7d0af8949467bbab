import { expect, test } from "vitest";
import { allocateReleasable, release } from "../../../server/platform/releasable";

test.each([
  [10, 10],
  [1 << 22, 0],
])("%i bytes can move to another thread, and are %i when released there", (size, left) => {
  const bytes = allocateReleasable(size).fill(7);
  const moved = structuredClone(bytes, { transfer: [bytes.buffer] });
  expect([bytes.length, moved.length, moved.at(-1)]).toEqual([0, size, 7]);
  release(moved);
  expect(moved.buffer.byteLength).toBe(left);
});
