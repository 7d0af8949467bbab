import { expect, test } from "vitest";
import { matchesOf } from "../../../../server/search/lines/matches";

const spansOf = (...ranges) => ranges.map(([start, end]) => ({ start, end, term: 0 }));

test("a match stays whole across lines, and carries its groups", () => {
  expect(matchesOf("xa\r\nb", spansOf([1, 5]), new Map([[1, ["a"]]]))).toEqual([
    { start: { line: 0, character: 1 }, end: { line: 1, character: 1 }, text: "a\r\nb", groups: ["a"] },
  ]);
});

test("of overlapping matches the leftmost, then the longest, is kept", () => {
  const matches = matchesOf("abcdef", spansOf([0, 1], [0, 3], [0, 2], [2, 5], [3, 4], [6, 6]));
  expect(matches.map((match) => match.text)).toEqual(["abc", "d", ""]);
});
