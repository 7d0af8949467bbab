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

test.each([
  ["query", "one\ntwo", "literal"],
  ["query", "one two\n", "query"],
  ["regex", "one\ntwo", "regex"],
])("in %s mode, %j is searched in %s mode", (mode, query, expected) => {
  expect(toParams({ ...BLANK_SEARCH, mode, query }).mode).toBe(expected);
});

test("scopes become filters, and a search that was stored without any has none", () => {
  const scopes = ["ignored", "comment", "string", "noTests"];
  expect(toParams({ ...BLANK_SEARCH, filters: ["ext:md"], scopes })).toMatchObject({
    ignored: true,
    filters: ["ext:md", "in:comment,string", "-is:test"],
  });
  expect(toParams({ ...BLANK_SEARCH, scopes: undefined })).toEqual(toParams(BLANK_SEARCH));
});
