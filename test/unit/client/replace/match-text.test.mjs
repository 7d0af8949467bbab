import { expect, test } from "vitest";
import { createRewriter, previewReplacement } from "../../../../client/replace/match-text";

const rewrite = (kind, text, replacement = "") =>
  createRewriter({ kind, text }, { replacement, preserveCase: false });

test.each([
  ["$2-$1", "$1-a"],
  ["$0|$&", "whole|whole"],
  ["$$1", "$1"],
  ["$10", "a0"],
  ["$3 $x $", "$3 $x $"],
  [String.raw`\n\t\\n\d`, "\n\t\\n\\d"],
])("%s becomes %j", (template, expected) => {
  const match = { text: "whole", groups: ["a", "$1"] };
  expect(rewrite("regex", "", template).getNewText(match)).toBe(expected);
  expect(rewrite("text", "whole", template).getNewText(match)).toBe(template);
});

test.each([
  ["製作", "製作", true],
  ["getUser(a.b)", "GETUSER(A.B)", true],
  ["ΟΔΟΣ", "οδος", true],
  ["one\r\ntwo", "one\ntwo", true],
  ["制作", "製作", false],
  ["機", "机", false],
  ["ｕｓｅｒ", "user", false],
  ["ｶﾞｲﾄﾞ", "ガイド", false],
  ["résumé", "resume", false],
  ["straße", "strasse", false],
  ["a，b", "a,b", false],
  ["axb", "a.b", false],
])("%s for %s: %s", (text, query, expected) => {
  expect(rewrite("text", query).isSpelledAsQuery({ text })).toBe(expected);
});

test("a phrase's space stands for any white space, and a pattern for whatever it matches", () => {
  const match = { text: "one\n\ttwo" };
  const kinds = ["text", "phrase", "pattern"];
  expect(kinds.map((kind) => rewrite(kind, "one two").isSpelledAsQuery(match))).toEqual([false, true, true]);
});

test("a row shows the new text after each match that its preview has", () => {
  const match = (start, end, line = 3) => ({
    start: { line: 3, character: start },
    end: { line, character: end },
  });
  const hitLine = {
    line: 3,
    previewStart: 100,
    preview: { text: "a key, a key", ranges: [] },
    matches: [match(10, 13), match(102, 105), match(109, 2, 4)],
  };
  const { text, ranges } = previewReplacement(hitLine, rewrite("text", "key", "x\ny"));
  expect([text, ranges.map((range) => text.slice(...range))]).toEqual([
    "a key→x⏎y, a key→x⏎y",
    ["key→x⏎y", "key→x⏎y"],
  ]);
});
