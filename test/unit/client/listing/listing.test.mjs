import { expect, test } from "vitest";
import { buildListing } from "../../../../client/listing/listing";
import { hit, line } from "../hits.mjs";

const context = (number) => [{ line: number, text: "near" }];

test("context lines appear once, and a gap or a cut is marked", () => {
  const lines = [
    line(0, "one", { after: context(1) }),
    line(2, "two", { before: context(1) }),
    line(9, "ten"),
  ];
  expect(buildListing([hit("a", lines, { lineCount: 5 })], (h) => h.path).text.split("\n")).toEqual([
    "a",
    "   1: one",
    "   2- near",
    "   3: two",
    "   --",
    "  10: ten",
    "  … +2",
  ]);
});

test("highlights lie on the matches, also after a cut start or a name with a line break", () => {
  const cut = line(0, "", { preview: { text: "xx目标", ranges: [[2, 4]], cutBefore: true } });
  const { text, entries } = buildListing([hit("a\nb", [cut])], (h) => h.path, ["two\nlines"]);
  const { row, highlights } = entries.at(-1);
  expect(text.split("\n")[row].slice(...highlights[0])).toBe("目标");
});
