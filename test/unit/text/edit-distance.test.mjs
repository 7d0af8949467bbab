import fc from "fast-check";
import { test } from "vitest";
import { splitForTypos, withinEdits } from "../../../server/text/edit-distance";

/** The textbook table, in which a swap of neighbours is one edit. */
function distance(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swap,
      );
    }
  }
  return table[a.length][b.length];
}

const word = fc.string({ unit: fc.constantFrom(..."abc"), maxLength: 7 });
const edits = fc.constantFrom(1, 2);

test("withinEdits agrees with the full table", () => {
  fc.assert(
    fc.property(word, word, edits, (a, b, most) => withinEdits(a, b, most) === distance(a, b) <= most),
    { seed: 1, numRuns: 5000 },
  );
});

test("a word within the edits has one of the typo's pieces", () => {
  fc.assert(
    fc.property(word, word, edits, (typed, found, most) => {
      fc.pre(typed.length > most && distance(typed, found) <= most);
      return splitForTypos(typed, most).some(({ text }) => text !== "" && found.includes(text));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
