import { expect, test } from "vitest";
import { differsOnlyInCase } from "../../../../client/replace/same-spelling";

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
