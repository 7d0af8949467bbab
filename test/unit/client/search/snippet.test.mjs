import fc from "fast-check";
import { expect, test } from "vitest";
import { buildSnippet, fitName, fitSnippet } from "../../../../client/search/snippet";

function snippet(before, match, after, width) {
  const ranges = [[before.length, before.length + match.length]];
  return buildSnippet({ text: before + match + after, ranges }, width);
}

test.each([
  ["drops the indent", "\t  a ", "", { lead: 6 }, "a X"],
  ["starts at a word", 'check(message = "', "", { lead: 8 }, '…= "X'],
  ["starts at a part of a name that runs into the match", "getMemberUser", "", { lead: 7 }, "…UserX"],
  ["counts Han as two columns, and keeps its words whole", "我们今天发送", "", { lead: 6 }, "…发送X"],
  ["ends at a word", "", " was rejected", { lead: 6, rest: 9 }, "X was…"],
  ["shows a control character as a space", "a\x1b", "\0", { lead: 6 }, "a X "],
])("a snippet %s", (_, before, after, width, text) => {
  expect(snippet(before, "X", after, width).text).toBe(text);
});

test("the highlight stays on the match, and no character is cut in two", () => {
  const text = fc.string({ unit: fc.constantFrom("a", " ", "中", "𠮷", "👨‍👩‍👧", "é") });
  fc.assert(
    fc.property(text, text, fc.nat(20), (before, after, lead) => {
      const cut = snippet(before, "目标", after, { lead, rest: 9 });
      expect(cut.text.slice(...cut.ranges[0])).toBe("目标");
      expect(cut.text.isWellFormed()).toBe(true);
    }),
    { seed: 1 },
  );
});

const countUnits = (text) => text.length;

test.each([
  [40, '@NotEmpty(message = "CODE is missing")'],
  [26, '@NotEmpty(message = "CODE is missing")'],
  [24, '…message = "CODE is missing")'],
  [12, '…= "CODE is missing")'],
  [4, '…CODE is missing")'],
])("in a row %i wide, a line starts as early as keeps its match in view", (room, expected) => {
  const preview = { text: '@NotEmpty(message = "CODE is missing")', ranges: [[21, 25]] };
  expect(fitSnippet(preview, room, countUnits).text).toBe(expected);
});

test.each([
  [24, "UserServiceImplTest.java"],
  [19, "UserServi…Test.java"],
  [9, "User…Test"],
  [0, "…"],
])("a name with room for %i loses its middle", (room, expected) => {
  expect(fitName("UserServiceImplTest.java", room, countUnits)).toBe(expected);
});
