import { expect, test } from "vitest";
import { SavedNotebook } from "../../../../client/notebooks/cell-ranges";
import { codeCell, notebook, printed } from "../../../support/notebooks.mjs";

const SOURCES = ["import os", 'x = 1\n\tprint("😀\\", price)', "done()"];
const CELLS = [codeCell(SOURCES[0]), codeCell(SOURCES[1], printed("printed\n")), codeCell(SOURCES[2])];
const PRICE = { start: { line: 1, character: 14 }, end: { line: 1, character: 19 } };

function locate(json, word, shown = SOURCES) {
  const lines = json.split(/\r?\n/);
  const line = lines.findIndex((text) => text.includes(word));
  const start = lines[line].indexOf(word);
  return SavedNotebook.parse(json).locate(line, [start, start + word.length], shown);
}

test.each([
  ["as Jupyter writes it", notebook(CELLS)],
  ["on one line", notebook(CELLS, 0)],
  ["with Windows' line ends", notebook(CELLS).replaceAll("\n", "\r\n")],
  ["in ASCII", notebook(CELLS).replace("😀", "\\ud83d\\ude00")],
  ["with each source as one string", notebook(CELLS.map((cell, at) => ({ ...cell, source: SOURCES[at] })))],
])("a match is found in its cell, in a notebook %s", (_, json) => {
  expect(locate(json, "price")).toEqual({ cell: 1, range: PRICE });
  expect(locate(json, "printed")).toEqual({ cell: 1 });
  expect(locate(json, "python")).toBeUndefined();
});

test("a match follows unsaved edits, and is not selected once its line is gone", () => {
  const json = notebook(CELLS);
  expect(locate(json, "price", ["new", ...SOURCES])).toEqual({ cell: 2, range: PRICE });
  expect(locate(json, "price", [`\r\n${SOURCES[1]}`])).toEqual({
    cell: 0,
    range: { start: { line: 2, character: 14 }, end: { line: 2, character: 19 } },
  });
  expect(locate(json, "price", ["a", "b", "c"])).toEqual({ cell: 1 });
});
