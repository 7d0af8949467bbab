import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

describe("The palette", () => {
  const ui = useWindow({
    // The best file is neither first by name nor closest to the query by its label.
    "z/防火墙.md": "# 配置\n\n先打开防火墙，再检查防火墙的规则。\n",
    "a.txt": `${"无关的内容。\n".repeat(60)}防火墙\n`,
    "home.txt": "start here 防火 and more\n",
    "code.js": "const reticulation = 1;\nuse(reticulation);\n",
  });
  const places = async () => (await ui.pickerRows(".label-description")).filter((text) => /:\d/.test(text));

  it("lists hits in the server's order, and opens one with its match selected", async () => {
    await ui.searchInPalette("防火墙");
    await becomes(async () => (await places()).slice(0, 2), ["防火墙.md:3 · z", "a.txt:61"]);
    await becomes(() => ui.pickerTitle(), /^2 files/);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "防火墙.md Ln 3, Col 7 (3 selected)");
  });

  it("takes an Enter that comes before the answer to mean the best hit", async () => {
    await ui.searchInPalette("");
    await ui.keyboard.type("reticulation\n");
    await becomes(() => ui.place(), "code.js Ln 1, Col 19 (12 selected)");
  });

  it("starts from the selection", async () => {
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Shift+ArrowRight");
    await becomes(() => ui.place(), /5 selected/);
    await ui.keyboard.press("Control+Alt+F");
    await becomes(places, ["home.txt:1"]);
    assert.equal(await ui.pickerInput.inputValue(), "start");
  });

  it("previews the hit under the cursor, and puts the editor back on Escape", async () => {
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Home");
    await ui.keyboard.press("ArrowRight");
    await ui.searchInPalette("防火墙");
    await becomes(() => ui.activeTab(), "防火墙.md");
    await ui.keyboard.press("ArrowDown");
    await becomes(() => ui.activeTab(), "a.txt");
    await becomes(() => ui.editorText(), /^防火墙$/m);
    await ui.keyboard.press("Escape");
    await becomes(async () => [await ui.tabs(), await ui.place()], [["home.txt"], "home.txt Ln 1, Col 2"]);
    await ui.editor.locator(".monaco-editor.focused").waitFor();
  });

  it("opens to the side", async () => {
    await ui.openFile("home.txt");
    await ui.searchInPalette("reticulation");
    await becomes(() => ui.activeTab(), "code.js");
    await ui.keyboard.press("Control+\\");
    await becomes(() => ui.page.locator(".editor-group-container").count(), 2);
    await becomes(() => ui.tabs(), ["home.txt", "code.js"]);
  });

  it("sends all results to the sidebar, and lists that search as recent", async () => {
    await ui.searchInPalette("here");
    await ui.keyboard.press("Control+Alt+Shift+F");
    await becomes(() => ui.topRows(), ["home.txt"]);
    await ui.queryFocused();
    await becomes(() => ui.query.inputValue(), "here");
    await ui.searchInPalette("");
    await becomes(async () => (await ui.pickerRows())[0], "here");
    await ui.keyboard.press("Enter");
    await becomes(places, ["home.txt:1"]);
  });

  it("completes the last word on Tab", async () => {
    await ui.searchInPalette("use retic");
    await becomes(() => ui.pickerTitle(), /Tab completes to reticulation/);
    await ui.keyboard.press("Tab");
    await becomes(() => ui.pickerInput.inputValue(), "use reticulation");
  });

  it("says why a query cannot be run", async () => {
    await ui.searchInPalette("regex:[z-a]");
    await becomes(() => ui.pickerRows(), /out of order/i);
  });
});
