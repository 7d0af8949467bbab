import fc from "fast-check";
import { expect, test } from "vitest";
import { buildSnippet } from "../../../../client/search/snippet";

function snippet(before, match, after, width) {
  const ranges = [[before.length, before.length + match.length]];
  return buildSnippet({ text: before + match + after, ranges }, width);
}

test.each([
  ["drops the indent", "\t  a ", "", { lead: 6 }, "a X"],
  ["cuts a long start", "0123456789", "", { lead: 6 }, "…456789X"],
  ["counts Han as two columns", "一二三四五", "", { lead: 6 }, "…三四五X"],
  ["cuts the end", "", "一二三四五", { lead: 6, rest: 5 }, "X一二…"],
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
