import fc from "fast-check";
import { expect, test } from "vitest";
import { toDataView } from "../../../../../server/backends/embedded/build/term-table";
import {
  findTokenEdges,
  STRIDE,
  toClassBytes,
} from "../../../../../server/backends/embedded/build/token-edges";
import { tokenize } from "../../../../../server/text/tokens";

/** Splits a stride at a time, so that tokens are carried over from one call to the next. */
function splitBytes(text) {
  const size = Buffer.byteLength(text);
  const bytes = Buffer.from(text + "\n".repeat(STRIDE));
  const view = toDataView(toClassBytes(bytes));
  const edges = new Int32Array(2 * bytes.length);
  let count = 0;
  for (let from = 0; from <= size; from += STRIDE) count = findTokenEdges(view, from, from + 1, edges, count);
  return Array.from({ length: count / 2 }, (_, token) =>
    bytes.toString("utf8", edges[2 * token], edges[2 * token + 1]),
  );
}

test("bytes are split into the same tokens as strings", () => {
  const run = fc.tuple(
    fc.constantFrom(..."aZ_9 \n\t\0(;→é文か검𠮷😀\u3000"),
    fc.constantFrom(1, 1, 1, 2, 40),
  );
  fc.assert(
    fc.property(fc.array(run, { maxLength: 80, size: "max" }), (runs) => {
      const text = runs.map(([character, times]) => character.repeat(times)).join("");
      expect(splitBytes(text)).toEqual(tokenize(text).map((token) => token.text));
    }),
    { seed: 1, numRuns: 500 },
  );
});
