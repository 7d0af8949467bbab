import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const CART = `class Cart {
  void merge() {
    restock();
  }

  /** 库存不足时补货。 */
  void restock() {
  }
}
`;
const ROWS = ["Cart.java", " restock();", " void restock() {"];
const AT_DEFINITION = "Cart.java Ln 7, Col 15 (7 selected)";
const AT_USE = "Cart.java Ln 3, Col 12 (7 selected)";

describe("Definitions", () => {
  const ui = useWindow({
    "Cart.java": CART,
    "server.go": "package a\n\n// Serve answers.\nfunc (s *Server) Serve() {}\n",
    "$(zap).py": "def __init__():\n    charge(volts)\n    drain(volts)\n",
  });

  async function searchRestock() {
    await ui.query.fill("restock");
    await becomes(() => ui.rows(), ROWS);
  }

  it("lead a file's lines in the palette, with their trails, and Enter opens them", async () => {
    await ui.searchInPalette("restock");
    await becomes(() => ui.pickerDetails(), ["Cart.java:7 · 2 lines"]);
    await ui.keyboard.press("ArrowRight");
    await becomes(() => ui.pickerRows(".label-description"), ["", ":3 · merge"]);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), AT_DEFINITION);
  });

  it("are opened at their name, also by an Enter that comes before the answer", async () => {
    await ui.searchInPalette("");
    await ui.keyboard.type("Serve\n");
    await becomes(() => ui.place(), "server.go Ln 4, Col 23 (5 selected)");
  });

  it("are named for a match in their doc comment", async () => {
    await ui.searchInPalette("库存不足");
    await becomes(async () => (await ui.pickerDetails())[0], "Cart.java:6 · 1 line · restock");
  });

  it("are not named in the palette only to repeat the match", async () => {
    await ui.searchInPalette("__init__");
    await becomes(async () => (await ui.pickerRows())[0], "def __init__():");
    assert.equal((await ui.pickerDetails())[0], "$(zap).py:1 · 1 line");
  });

  it("keep a name that looks like an icon or Markdown as text", async () => {
    await ui.searchInPalette("volts");
    await becomes(() => ui.pickerDetails(), ["$(zap).py:2 · 2 lines · __init__"]);
    await ui.keyboard.press("Control+Alt+Shift+F");
    const row = ui.row("drain(volts)");
    await becomes(() => row.locator(".label-description").textContent(), ":3 · __init__");
    await row.locator(".label-name").hover();
    await becomes(() => ui.tooltip(), /^__init__\s/);
  });

  it("stand beside the tree's lines, and in full for a screen reader and in the tooltip", async () => {
    await searchRestock();
    const row = ui.row("restock();");
    assert.equal(await row.locator(".label-description").textContent(), ":3 · merge");
    assert.equal(await row.getAttribute("aria-label"), "Line 3 in Cart › merge: restock();");
    await row.locator(".label-name").hover();
    await becomes(() => ui.tooltip(), /^Cart › merge\s+Line 3: restock\(\);$/);
  });

  it("are where a file's row opens, unless they are dismissed", async () => {
    await searchRestock();
    await ui.contextMenu(ui.row("Cart.java"), "Open");
    await becomes(() => ui.place(), AT_DEFINITION);
    await ui.contextMenu(ui.row("void restock() {"), "Dismiss");
    await becomes(() => ui.rows(), ROWS.slice(0, 2));
    await ui.contextMenu(ui.row("Cart.java"), "Open");
    await becomes(() => ui.place(), AT_USE);
  });

  it("are where the keyboard enters the tree", async () => {
    await searchRestock();
    await ui.keyboard.press("Control+ArrowDown");
    await becomes(() => ui.selectedRows(), ["void restock() {"]);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), AT_DEFINITION);
  });

  it("group lines, which are dismissed together", async () => {
    await searchRestock();
    await ui.run("Xun: Group Results…");
    await ui.pick("By definition");
    const grouped = ["Cart.java", " Cart › merge", "  restock();", " Cart › restock", "  void restock() {"];
    await becomes(() => ui.rows(), grouped);
    assert.equal(await ui.row("restock();").locator(".label-description").textContent(), ":3");
    await ui.contextMenu(ui.row("Cart › restock"), "Dismiss");
    await becomes(() => ui.rows(), grouped.slice(0, 3));
    await ui.run("Xun: Group Results…");
    await ui.pick("By file");
    await becomes(() => ui.rows(), ROWS.slice(0, 2));
  });

  it("head their lines in the results document, whose paths open them", async () => {
    await searchRestock();
    await ui.run("Xun: Open Results as Document");
    await becomes(
      () => ui.editorText(),
      /\nCart\.java\n {2}§ Cart › merge\n {5}1- [^]*\n {2}§ Cart › restock\n {5}6- /,
    );
    await ui.editor.locator(".view-line", { hasText: "Cart.java" }).click();
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), AT_DEFINITION);
  });

  it("are followed when an edit moves them", async () => {
    await searchRestock();
    ui.write({ "Cart.java": `import static a.B.restock;\n\n${CART}` });
    await becomes(async () => (await ui.rows()).length, ROWS.length + 1);
    await ui.contextMenu(ui.row("Cart.java"), "Open");
    await becomes(() => ui.place(), "Cart.java Ln 9, Col 15 (7 selected)");
  });
});
