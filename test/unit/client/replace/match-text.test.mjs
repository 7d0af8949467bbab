import { expect, test } from "vitest";
import { differsOnlyInCase, expandTemplate } from "../../../../client/replace/match-text";

test.each([
  ["$2-$1", "$1-a"],
  ["$0|$&", "whole|whole"],
  ["$$1", "$1"],
  ["$10", "a0"],
  ["$3 $x $", "$3 $x $"],
  [String.raw`\n\t\\n\d`, "\n\t\\n\\d"],
])("%s becomes %j", (template, expected) => {
  expect(expandTemplate(template, { text: "whole", groups: ["a", "$1"] })).toBe(expected);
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
  expect(differsOnlyInCase(text, query)).toBe(expected);
});
