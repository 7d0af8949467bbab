import fc from "fast-check";
import { expect, test } from "vitest";
import { BitSet } from "../../../../../server/backends/embedded/read/int-sets";

test("lists each number once, ascending", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(96), { maxLength: 400, size: "max" }), (numbers) => {
      const set = new BitSet(97);
      for (const number of numbers) set.add(number);
      expect([...set.toArray()]).toEqual([...new Set(numbers)].sort((a, b) => a - b));
    }),
    { seed: 1 },
  );
});
