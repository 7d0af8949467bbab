import { codeCell, displayed, markdownCell, notebook, printed } from "../notebooks.mjs";

const SALES = [
  markdownCell('# 销售\n\n## "华东" totals\n'),
  codeCell('# not a heading\nrows = {"cells": [load()]}\nprint(rows)', printed("12 rows\n")),
  codeCell("rows.clear()"),
];
const IMAGE = "iVBORw0KGgo/walrus+AAAANSUhEUg==";
const WRAPPED = `${"A".repeat(76)}\n${"B".repeat(68)}/walrus/\nwalrus==`;
const PLOTS = [
  codeCell("plot()", displayed({ "image/png": `${IMAGE}\n`, "text/plain": ["<Figure>"] })),
  codeCell("plot()", displayed({ "image/jpeg": [`${IMAGE}\n`, IMAGE] })),
  codeCell("plot()", displayed({ "text/html": `<img src="data:image/png;base64,${WRAPPED}"> legend` })),
  codeCell("plot()", displayed({ "image/svg+xml": ['<svg id="walrus"\n', ">", "<text>axis</text></svg>"] })),
  markdownCell("![a](attachment:a.png)", { "a.png": { "image/png": IMAGE } }),
  markdownCell(`![logo](data:image/png;base64,${IMAGE}) caption`),
];
const PLOT_FILES = ["escaped.ipynb", "flat.ipynb", "plots.ipynb"];
const cells = (...numbers) => numbers.map((notebookCell) => ({ notebookCell }));

export const NOTEBOOK_CASES = [
  {
    name: "a notebook's line names its cell, and stands under the Markdown cells' headings",
    files: { "a.ipynb": notebook(SALES), "flat.ipynb": notebook(SALES, 0) },
    steps: [
      {
        query: "rows",
        locations: { "a.ipynb": cells(1, 1, 1, 2), "flat.ipynb": cells(1) },
        headings: { "a.ipynb": ["销售", '"华东" totals'] },
      },
      { query: "clear", ranges: { "a.ipynb": ["36:10-15"] }, locations: { "flat.ipynb": cells(2) } },
      { query: '{"cells":', options: { mode: "literal" }, locations: { "a.ipynb": cells(1) } },
      { query: "python", locations: { "a.ipynb": [undefined], "flat.ipynb": [undefined] } },
      { query: "heading:totals", exact: ["a.ipynb", "flat.ipynb"] },
      { query: "heading:heading", exact: [] },
    ],
  },
  {
    name: "a cell's source is a better line than its output",
    files: { "a.ipynb": notebook([codeCell("print(total)", printed("total\n"))]) },
    steps: [{ query: "total", options: { maxLines: 1 }, ranges: { "a.ipynb": ["16:11-16"] } }],
  },
  {
    name: "a broken notebook is searched as text",
    files: { "cut.ipynb": notebook(SALES).slice(0, -30), "list.ipynb": '["clear"]', "empty.ipynb": "" },
    steps: [{ query: "clear", exact: ["cut.ipynb", "list.ipynb"], locations: { "cut.ipynb": [undefined] } }],
  },
  {
    name: "a notebook's images are not text, and what stands beside them is",
    files: {
      "plots.ipynb": notebook(PLOTS),
      "flat.ipynb": notebook(PLOTS, 0),
      "escaped.ipynb": notebook(PLOTS).replace(/(?<!<)\//g, "\\/"),
      "plots.json": notebook(PLOTS),
    },
    steps: [
      {
        query: "walrus",
        exact: ["plots.json"],
        missing: PLOT_FILES,
        count: { files: 1, lines: 7, matches: 8 },
      },
      { query: "walrus", options: { mode: "literal", caseSensitive: true }, exact: ["plots.json"] },
      { query: "base64,iVBOR", exact: ["plots.json"] },
      { query: "w.lrus|[AB]{8}", options: { mode: "regex" }, exact: ["plots.json"] },
      { query: "walrsu~", exact: ["plots.json"] },
      { query: "caption -walrus", exact: PLOT_FILES },
      { query: "caption walrus", exact: ["plots.json"], locations: { "plots.ipynb": cells(5) } },
      { query: "Figure legend axis caption", locations: { "plots.ipynb": cells(0, 2, 3, 5) } },
      {
        query: "logo.*",
        options: { mode: "regex" },
        marked: { "plots.ipynb": "logo](data:image/png;base64," },
      },
    ],
  },
];
