import { describe, it } from "mocha";
import { makePdf, makeXlsx } from "../../support/documents.mjs";
import { saveMixed } from "../../support/mixed-encodings.mjs";
import { codeCell, markdownCell, notebook } from "../../support/notebooks.mjs";
import { becomes } from "../harness/eventually.cjs";
import { listPlaces } from "../harness/palette.mjs";
import { useWindow } from "../harness/window.mjs";

const makeSpec = (...secondPage) =>
  makePdf([["Overview"], ["Payments", "", ...secondPage]], { bookmarks: [{ title: "Payments", page: 2 }] });

describe("Hits in documents and notebooks", () => {
  const ui = useWindow({
    "spec.pdf": makeSpec("A refund takes a day."),
    "budget.xlsx": makeXlsx({ Plan: { A1: "Item", B7: "差旅费用" } }),
    "run.bat": saveMixed(["gbk", "rem 计算订单的总金额并扣除优惠\r\n"], "rem 收货地址\r\n").bytes,
    "out.txt": saveMixed("step ok\r\n", ["utf16le", "step two\r\nlink timeout\r\n"]).bytes,
    "sales.ipynb": notebook([
      markdownCell("# Sales"),
      codeCell("import os"),
      codeCell('df = load()\nprint(df["price"])\nprice = 0'),
    ]),
  });
  const describeRow = (label) => ui.row(label).locator(".label-description").textContent();
  const selectedInCell = () => ui.notebook.locator(".monaco-editor.focused .selected-text").first().waitFor();
  const countCellMarks = () => ui.marks(ui.notebook);

  it("a PDF's hit opens its text at the match, which tells its page and follows the file", async () => {
    await ui.search("refund");
    await becomes(() => describeRow(/refund/), "page 2 · Payments");
    await ui.row(/refund/).click();
    await becomes(() => ui.place(), /^spec\.pdf Ln \d+, Col 9 \(6 selected\)$/);
    await becomes(() => ui.documentPlace(), "page 2");
    await becomes(() => ui.marks(), 1);
    ui.write({ "spec.pdf": makeSpec("A refund takes a week.") });
    await becomes(() => ui.editorText(), /takes a week/);
    await becomes(() => ui.editorText(), /page 2\s*Payments/);
    await becomes(() => ui.topRows(), ["spec.pdf"]);
    await ui.editor.getByRole("button", { name: "Open in Its Own Program" }).click();
    await ui.notified(/spec\.pdf is on the remote machine/);
  });

  it("a spreadsheet's hit names its cell in the palette and in its view", async () => {
    await ui.searchInPalette("差旅");
    await becomes(() => listPlaces(ui), ["budget.xlsx · Plan!B7 · 1 line"]);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.documentPlace(), "Plan!B7");
    await becomes(() => ui.editorText(), /Plan!B7\s*差旅费用/);
    await becomes(() => ui.tabs(), ["budget.xlsx"]);
  });

  it("a match that the editor would garble opens in a view, from which the file opens in its main encoding", async () => {
    await ui.searchInPalette("timeout");
    await becomes(() => ui.editorText(), /link timeout/);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "out.txt Ln 3, Col 13 (7 selected)");
    await ui.search("收货");
    await ui.row(/收货/).click();
    await becomes(() => ui.place(), "run.bat Ln 2, Col 7 (2 selected)");
    await becomes(() => ui.editorText(), /计算订单[^]*收货地址/);
    await ui.editor.getByRole("button", { name: "Open in Its Own Program" }).click();
    await becomes(() => ui.editorText(), /计算订单[^]*鏀惰揣/);
    await becomes(() => ui.place(), "run.bat Ln 2, Col 1");
  });

  it("a notebook's hit opens at its cell, with the match selected", async () => {
    await ui.search("price");
    await becomes(() => ui.rows(), ["sales.ipynb", ' print(df["price"])', " price = 0"]);
    await becomes(() => describeRow("price = 0"), "cell 3 · Sales");
    await ui.keyboard.press("F4");
    await becomes(countCellMarks, 2);
    await selectedInCell();
    await becomes(() => ui.tabs(), ["sales.ipynb"]);
    await ui.keyboard.type("7");
    await becomes(() => ui.editorText(ui.notebook), /print\(df\["7"\]\)/);
    // The cell now differs from the file, in which the hits were found.
    await ui.keyboard.press("F4");
    await selectedInCell();
    await ui.keyboard.type("8");
    await becomes(() => ui.editorText(ui.notebook), /^8 = 0$/m);
    await becomes(() => ui.topRows(), ["sales.ipynb"]);
    await ui.box.locator("#replacement").fill("cost");
    await ui.clickRowButton("sales.ipynb", "Replace");
    await ui.notified(/Left alone: sales\.ipynb \(it has unsaved cells\)/);
  });

  it("the palette previews a notebook, and closes it again", async () => {
    await ui.searchInPalette("load");
    await becomes(countCellMarks, 1);
    await becomes(() => ui.editorText(ui.notebook), /df = load/);
    await ui.keyboard.press("Escape");
    await becomes(() => ui.tabs(), []);
  });
});
