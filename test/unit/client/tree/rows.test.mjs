import { expect, test } from "vitest";
import { Dismissals } from "../../../../client/search/results";
import { buildRows, findBestRow, flatten } from "../../../../client/tree/rows";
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

const CODE = hit(
  "cart",
  [
    line(0, "import"),
    line(3, "doc", { symbols: ["Cart", "add"] }),
    line(4, "add", { symbols: ["Cart", "add"] }),
    line(7, "use", { symbols: ["Cart", "merge"] }),
    line(9, "export"),
  ],
  { bestLine: 4 },
);

function buildFileRow(found, grouping, dismissed = []) {
  const dismissals = new Dismissals();
  const [{ lines }] = dismissals.apply([found]);
  for (const index of dismissed) dismissals.add(found.uri, lines[index]);
  const options = { searchId: 1, grouping, formatPath: (h) => h.path, hasMoreLines: () => true };
  return buildRows(dismissals.apply([found]), options)[0];
}

test("grouped by definition, a line in none keeps its place", () => {
  const { children } = buildFileRow(CODE, "definition");
  expect(outline(children)).toBe("line definition(line line) definition(line) line moreLines");
  expect(children.flatMap(({ trail }) => trail ?? [])).toEqual(["Cart › add", "Cart › merge"]);
});

test("a row leads to the best line under it, or else to its first", () => {
  const file = buildFileRow(CODE, "definition");
  expect([file, ...file.children].map((row) => findBestRow(row)?.line.line)).toEqual([
    4,
    0,
    4,
    7,
    9,
    undefined,
  ]);
  expect(findBestRow(buildFileRow(CODE, "file", [0, 2])).line.line).toBe(3);
});

test.each([
  ["has no lines", hit("a", []), []],
  ["shows none of its lines", hit("a", [line(0, "one")], { lineCount: 9, bestLine: 0 }), [0]],
])("a file that %s leads to itself", (_, found, dismissed) => {
  const file = buildFileRow(found, "file", dismissed);
  expect(findBestRow(file)).toBe(file);
});
