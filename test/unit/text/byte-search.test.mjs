import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteSearch } from "../../../server/text/byte-search";

const letters = (maxLength) => fc.string({ unit: fc.constantFrom(..."abAB1"), maxLength, size: "max" });

test("finds what indexOf finds in lower case, within its bounds", () => {
  fc.assert(
    fc.property(letters(4), letters(60), fc.nat(20), fc.nat(20), (needle, text, head, tail) => {
      const from = Math.min(head, text.length);
      const to = Math.max(from, text.length - tail);
      const expected = text.slice(0, to).toLowerCase().indexOf(needle.toLowerCase(), from);
      expect(new ByteSearch(Buffer.from(needle)).find(Buffer.from(text), from, to)).toBe(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
