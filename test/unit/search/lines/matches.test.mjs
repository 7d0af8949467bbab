import { expect, test } from "vitest";
import { Subject } from "../../../../server/match/views";
import { MatchReader } from "../../../../server/search/lines/matches";
import { toDocument, toMatches } from "../../match/spans.mjs";

const toSpans = (...ranges) => ranges.map(([start, end]) => ({ start, end, term: 0 }));
const listMatches = (text, spans, groups) => [
  ...new MatchReader(new Subject(toDocument(text)), toMatches(spans), () => groups).read(),
];

test("a match stays whole across lines, and carries its groups", () => {
  expect(listMatches("xa\r\nb", toSpans([1, 5]), ["a"])).toEqual([
    { start: { line: 0, character: 1 }, end: { line: 1, character: 1 }, text: "a\r\nb", groups: ["a"] },
  ]);
});

test("of overlapping matches the leftmost, then the longest, is kept", () => {
  const matches = listMatches("abcdef", toSpans([0, 1], [0, 3], [0, 2], [2, 5], [3, 4], [6, 6]));
  expect(matches.map((match) => match.text)).toEqual(["abc", "d", ""]);
});
