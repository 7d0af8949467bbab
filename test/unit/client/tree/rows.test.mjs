import { expect, test } from "vitest";
import { RowIds } from "../../../../client/tree/row-ids";
import { buildRows, findBestRow, flatten, isAside } from "../../../../client/tree/rows";
import { hit, line } from "../hits.mjs";

const HITS = [
  hit("z/best", [line(0, "same"), line(2, "same", { headings: ["A"] }), line(4, "x", { headings: ["A"] })]),
  hit("top", []),
  hit("z/next", [line(0, "same")], { lineCount: 3 }),
  hit("z/spaced", [], { kind: "related", respelled: true }),
  hit("z/loose", [], { kind: "related" }),
];

function rows(grouping, { hits = HITS, ids = new RowIds(1), hadFirmHits } = {}) {
  return buildRows(hits, {
    ids,
    grouping,
    hadFirmHits,
    separatesRelated: true,
    formatPath: (h) => h.path,
    getWholeHit: (h) => h,
  });
}

const outline = (level) =>
  level.map(({ kind, children }) => kind + (children.length ? `(${outline(children)})` : "")).join(" ");

test.each([
  ["file", "file(line line line) file file(line) respelled(file) related(file)"],
  ["folder", "folder(file(line line line) file(line)) file respelled(folder(file)) related(folder(file))"],
  ["heading", "file(line heading(line line)) file file(line) respelled(file) related(file)"],
])("grouped by %s, rows keep their rank and have ids of their own", (grouping, expected) => {
  expect(outline(rows(grouping))).toBe(expected);
  const ids = flatten(rows(grouping)).map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
});

test("another search shares no id, so it starts expanded and unselected", () => {
  const ids = (searchId) => flatten(rows("file", { ids: new RowIds(searchId) })).map(({ id }) => id);
  expect(ids(2).filter((id) => ids(1).includes(id))).toEqual([]);
});

test("loose hits stand aside only for better ones", () => {
  const listAside = (hadFirmHits) =>
    flatten(rows("file", { hadFirmHits }))
      .filter(isAside)
      .map(({ kind }) => kind);
  expect([true, false].map(listAside)).toEqual([["related", "file"], []]);
});

test("a line keeps its id when it moves, and never gets that of its twin", () => {
  const ids = new RowIds(1);
  const listIds = (...lines) =>
    rows("file", { hits: [hit("a", lines)], ids })[0].children.map(({ id }) => id);
  const [one, twin, other] = listIds(line(0, "same"), line(1, "same"), line(2, "other"));
  expect(listIds(line(3, "same"), line(4, "same"), line(5, "other"))).toEqual([one, twin, other]);
  expect(listIds(line(4, "same"), line(5, "other"))).toEqual([twin, other]);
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
  const lines = found.lines.filter((_, index) => !dismissed.includes(index));
  return rows(grouping, { hits: [{ ...found, lines }] })[0];
}

test("grouped by definition, a line in none keeps its place", () => {
  const { children } = buildFileRow(CODE, "definition");
  expect(outline(children)).toBe("line definition(line line) definition(line) line");
  expect(children.flatMap(({ trail }) => trail ?? [])).toEqual(["Cart › add", "Cart › merge"]);
});

test("a row leads to the best line under it, or else to its first", () => {
  const file = buildFileRow(CODE, "definition");
  expect([file, ...file.children].map((row) => findBestRow(row)?.line.line)).toEqual([4, 0, 4, 7, 9]);
  expect(findBestRow(buildFileRow(CODE, "file", [0, 2])).line.line).toBe(3);
});

test.each([
  ["has no lines", hit("a", []), []],
  ["shows none of its lines", hit("a", [line(0, "one")], { lineCount: 9, bestLine: 0 }), [0]],
])("a file that %s leads to itself", (_, found, dismissed) => {
  const file = buildFileRow(found, "file", dismissed);
  expect(findBestRow(file)).toBe(file);
});
