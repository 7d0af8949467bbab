import { expect, test } from "vitest";
import { BLANK_SEARCH, flipToggle, isBlank, toParams } from "../../../../client/search/search";

test.each([
  ["", []],
  [" src , *.md,", ["src", "*.md"]],
  ["*.{js,ts},a[,]b", ["*.{js,ts}", "a[,]b"]],
  ["文档，源码", ["文档", "源码"]],
  ["*.{js,", ["*.{js"]],
])("the globs in %j are %j", (include, globs) => {
  expect(toParams({ ...BLANK_SEARCH, include }).include).toEqual(globs);
});

test.each([
  ["query", "regex", "regex"],
  ["regex", "literal", "literal"],
  ["literal", "literal", "query"],
])("in %s mode, the %s toggle gives %s mode", (mode, toggle, next) => {
  expect(flipToggle({ ...BLANK_SEARCH, mode }, toggle)).toEqual({ mode: next });
});

test("spaces are a search only where they are taken as written", () => {
  expect(["query", "literal"].map((mode) => isBlank({ query: "  ", mode }))).toEqual([true, false]);
});
