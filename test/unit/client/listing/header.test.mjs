import { expect, test } from "vitest";
import { countHeaderRows, formatHeader, parseHeader } from "../../../../client/listing/header";
import { BLANK_SEARCH } from "../../../../client/search/search";

const parse = (text) => parseHeader(text.split("\n"), 2);

test.each([
  { query: "防火墙" },
  { query: "  spaces at both ends ", mode: "literal" },
  { query: "two\n\n# Sort: lines", mode: "literal" },
  {
    query: "a.+b",
    mode: "regex",
    caseSensitive: true,
    wholeWord: true,
    scopes: ["open", "noTests"],
    include: "src, *.{md,txt}",
    exclude: "old",
    within: "file:///w/a%20b",
    filters: ["lang:java", 'path:"a b"'],
    sort: "-size",
  },
])("a header gives back the search that it was written from: %j", (fields) => {
  const header = { search: { ...BLANK_SEARCH, ...fields }, context: 7 };
  expect(parse(`${formatHeader(header)}\n\n// 1 file\n\na.txt\n  1: # Query: no`)).toEqual(header);
});

test("a header may be typed loosely, and leave fields out", () => {
  expect(parse("#query：墙\n# OPTIONS: wholeword，regex\n\n# Include:")).toEqual({
    search: { ...BLANK_SEARCH, query: "墙", wholeWord: true, mode: "regex" },
    context: 2,
  });
});

test("lines that were pasted into the query are part of it", () => {
  const text = "# Query: if (a) {\n  // b\n}\n# Context: 0\n\na.txt";
  expect([parse(text).search.query, countHeaderRows(text.split("\n"))]).toEqual(["if (a) {\n  // b\n}", 4]);
});

test.each([
  ["# Qeury: a", "Qeury", "Query"],
  ["# Options: case", "case", "caseSensitive"],
  ["# Options: regex literal", "regex literal", "regex"],
  ["# Scopes: tests", "tests", "noTests"],
  ["# Sort: name", "name", "path"],
  ["# Context: 101", "101", "0–100"],
  ["# Context: -1", "-1", "0–100"],
  ["stray\n# Query: a", "stray", "# Query:"],
])("%j is refused, with its row and what may stand there", (text, found, choice) => {
  expect(() => parse(`# Include:\n${text}`)).toThrow(
    expect.objectContaining({ row: 1, found, expected: expect.arrayContaining([choice]) }),
  );
});
