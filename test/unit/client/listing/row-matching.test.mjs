import { expect, test } from "vitest";
import { matchRows } from "../../../../client/listing/row-matching";

const FILES = { a: ["  1- package x;", "  2: one", "  9: nine"], b: ["  1- package x;", "  2: two"] };
const WRITTEN = Object.entries(FILES).flatMap(([file, rows]) =>
  [file, ...rows].map((text) => ({ file, text })),
);

test.each([
  [
    "nothing is changed",
    ["// note", "a", "  1- package x;", "   --", "b", "  1- package x;"],
    "- a a1 - b b1",
  ],
  ["a file is deleted", ["b", "  1- package x;", "  2: two"], "b b1 b2"],
  ["a path is deleted", ["a", "  2: one", "  1- package x;", "  2: two"], "a a2 b1 b2"],
  ["a path is edited", ["a", "b, done", "  1- package x;", "  2: two"], "a - b1 b2"],
  ["lines are edited", ["a", "  2: one!", "b", "2: two!"], "a a2 b b2"],
  ["an edited line has lost its path", ["a", "  9: nine", "  2: two!"], "a a9 -"],
  ["a line is moved to another file", ["b", "  9: nine", "  2: two"], "b a9 b2"],
  ["a line is moved within its file", ["b", "  2: two", "  1- package x;"], "b b2 b1"],
  ["a line is made up", ["a", "  5: five"], "a -"],
])("rows keep their places when %s", (_, rows, expected) => {
  const places = matchRows(rows, WRITTEN).map((row) => (row ? row.file + (parseInt(row.text) || "") : "-"));
  expect(places.join(" ")).toBe(expected);
});
