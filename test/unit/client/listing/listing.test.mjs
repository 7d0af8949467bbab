import { expect, test } from "vitest";
import { buildListing, restoreIndent } from "../../../../client/listing/listing";
import { hit, line } from "../hits.mjs";

const context = (number) => [{ line: number, text: "near" }];

test("context lines appear once, and a gap or a cut is marked", () => {
  const lines = [
    line(0, "one", { after: context(1) }),
    line(2, "two", { before: context(1) }),
    line(9, "ten"),
  ];
  expect(buildListing([hit("a", lines, { lineCount: 5 })], (h) => h.path).text.split("\n")).toEqual([
    "a",
    "   1: one",
    "   2- near",
    "   3: two",
    "   --",
    "  10: ten",
    "  … +2",
  ]);
});

test("highlights lie on the matches, also after a cut start or a name with a line break", () => {
  const cut = line(0, "", { preview: { text: "xx目标", ranges: [[2, 4]], cutBefore: true } });
  const { text, entries } = buildListing([hit("a\nb", [cut])], (h) => h.path, { header: ["two\nlines"] });
  const { row, highlights } = entries.at(-1);
  expect(text.split("\n")[row].slice(...highlights[0])).toBe("目标");
});

test("definitions stand above their lines' context, only when asked for, and shift no link", () => {
  const symbols = ["Cart", "a\nb"];
  const lines = [
    line(1, "one", { symbols, before: context(0), after: context(2) }),
    line(3, "two", { symbols, before: context(2), after: context(4) }),
    line(5, "top", { before: context(4) }),
  ];
  const { text, entries } = buildListing([hit("a", lines)], (h) => h.path, { topLevel: "(top)" });
  const rows = text.split("\n");
  expect(rows).toEqual([
    ...["a", "  § Cart › a b", "  1- near", "  2: one", "  3- near", "  4: two", "  5- near"],
    ...["  § (top)", "  6: top"],
  ]);
  expect(entries.slice(1).map(({ row }) => parseInt(rows[row]))).toEqual([1, 2, 3, 4, 5, 6]);
  expect(buildListing([hit("a", lines)], (h) => h.path).text).not.toContain("§");
});

test.each([
  ["a short line is whole", "\t\tx = 目标;", { text: "x = 目标;", ranges: [[4, 6]] }, "\t\tx = 目标;"],
  [
    "a long line keeps its window",
    `\t${"x".repeat(600)}目标${"y".repeat(600)}`,
    { text: "x目标y", ranges: [[1, 3]], cutBefore: true, cutAfter: true },
    "\t…x目标y…",
  ],
  [
    "an indent that the preview has is not doubled",
    `\t目标${"y".repeat(600)}`,
    { text: "\t目标y", ranges: [[1, 3]], cutAfter: true },
    "\t目标y…",
  ],
])("with its indent restored, %s", (_, text, preview, expected) => {
  const at = text.indexOf("目标");
  const restored = restoreIndent({ line: 0, ranges: [[at, at + 2]], text, preview });
  const listing = buildListing([hit("a", [restored])], (h) => h.path);
  const row = listing.text.split("\n")[1];
  expect([row, row.slice(...listing.entries[1].highlights[0])]).toEqual([`  1: ${expected}`, "目标"]);
});

test("a decoded preview stays decoded, behind its indent", () => {
  const preview = { text: "a=余", ranges: [[2, 3]], decoded: true };
  const restored = restoreIndent({ line: 0, ranges: [[4, 10]], text: "  a=\\u4f59", preview });
  expect(restored.preview).toEqual({ text: "  a=余", ranges: [[4, 5]], decoded: true });
});

test("the lines of documents and notebooks have their place and heading, and no number", () => {
  const inCell = {
    location: { notebookCell: 1 },
    preview: { text: '"run()\\n",', ranges: [[1, 4]] },
    before: [{ line: 7, text: '   "source": [' }],
    after: [{ line: 9, text: '    "  stop()"' }],
  };
  const hits = [
    hit(
      "a.pdf",
      [
        line(70, "one", {
          location: { page: 12 },
          headings: ["A", "B"],
          before: [{ line: 69, text: "" }],
          after: context(71),
        }),
      ],
      {
        document: "pdf",
      },
    ),
    hit("a.xlsx", [line(4, "two", { location: { sheet: "预算", cell: "B7" } })], { document: "xlsx" }),
    hit("a.docx", [line(4, "six", { headings: ["C"] })], { document: "docx" }),
    hit("a.log.gz", [line(4, "ten")], { document: "gzip" }),
    hit("a.ipynb", [line(8, "", inCell)]),
  ];
  const { text, entries } = buildListing(hits, (h) => h.path);
  expect(text.split("\n\n").map((file) => file.split("\n"))).toEqual([
    ["a.pdf", "  § A › B", "  page 12: one", "         - near"],
    ["a.xlsx", "  预算!B7: two"],
    ["a.docx", "  § C", "  : six"],
    ["a.log.gz", "  5: ten"],
    ["a.ipynb", "  cell 2: run()", "        -   stop()"],
  ]);
  const marked = entries.flatMap(({ row, highlights }) =>
    highlights.map((range) => text.split("\n")[row].slice(...range)),
  );
  expect(marked).toEqual(["one", "two", "six", "ten", "run"]);
});
