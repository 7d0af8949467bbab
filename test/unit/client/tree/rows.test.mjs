import { expect, test } from "vitest";
import { Dismissals } from "../../../../client/search/results";
import { buildRows, flatten } from "../../../../client/tree/rows";
import { hit, line } from "../hits.mjs";

const HITS = new Dismissals().apply([
  hit("z/best", [line(0, "same"), line(2, "same", { headings: ["A"] }), line(4, "x", { headings: ["A"] })]),
  hit("top", []),
  hit("z/next", [line(0, "same")], { lineCount: 3 }),
  hit("z/loose", [], { kind: "related" }),
]);

function rows(grouping, more) {
  const hasMoreLines = ({ lines, lineCount }) => lineCount > lines.length;
  return buildRows(HITS, {
    searchId: 1,
    grouping,
    separatesRelated: true,
    formatPath: (h) => h.path,
    hasMoreLines,
    ...more,
  });
}

const outline = (level) =>
  level.map(({ kind, children }) => kind + (children.length ? `(${outline(children)})` : "")).join(" ");

test.each([
  ["file", "file(line line line) file file(line moreLines) related(file)"],
  ["folder", "folder(file(line line line) file(line moreLines)) file related(folder(file))"],
  ["heading", "file(line heading(line line)) file file(line moreLines) related(file)"],
])("grouped by %s, rows keep their rank and have ids of their own", (grouping, expected) => {
  expect(outline(rows(grouping))).toBe(expected);
  const ids = flatten(rows(grouping)).map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
});

test("another search shares no id, so it starts expanded and unselected", () => {
  const ids = (searchId) => flatten(rows("file", { searchId })).map(({ id }) => id);
  expect(ids(2).filter((id) => ids(1).includes(id))).toEqual([]);
});
