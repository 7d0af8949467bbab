import { expect, test } from "vitest";
import { patchFiles } from "../../../../client/tree/patch";
import { RowIds } from "../../../../client/tree/row-ids";
import { buildRows } from "../../../../client/tree/rows";
import { hit, line } from "../hits.mjs";

const [A, B, C] = ["x/a", "x/b", "y/c"].map((path) => hit(path, [line(0, "one"), line(1, "two")]));

/** Draws A, B and C, and gives a function that patches them and lists the rows to redraw. */
function draw(grouping, leavesStubs) {
  const options = { ids: new RowIds(1), grouping, formatPath: (h) => h.path, getWholeHit: (h) => h };
  const drawn = buildRows([A, B, C], options);
  return (...hits) =>
    patchFiles(drawn, buildRows(hits, options), { leavesStubs })?.map(
      ({ kind, hit: { path }, children }) => `${kind} ${path} ${children.length}`,
    );
}

test("only a file that looks different is redrawn", () => {
  const patch = draw("file", false);
  expect(patch(A, { ...B, score: 9 }, C)).toEqual([]);
  expect(patch(A, hit("x/b", [line(1, "two")]), C)).toEqual(["file x/b 1"]);
});

test("files that come, go or move need the whole tree", () => {
  const patch = draw("file", false);
  expect([patch(A, C), patch(B, A, C), patch(A, B, C, hit("d", []))]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a file that goes can leave a stub, once, unless its group goes or it comes back", () => {
  const patch = draw("folder", true);
  expect([patch(A, B), patch(A, C), patch(A, C), patch(A, B, C)]).toEqual([
    undefined,
    ["removed x/b 0"],
    [],
    undefined,
  ]);
});
