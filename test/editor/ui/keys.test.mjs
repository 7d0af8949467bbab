import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "mocha";
import { writeJson } from "../harness/editor.mjs";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

/** VS Code has a debug console only while some extension declares a debugger. */
const DEBUGGER = {
  name: "debugger",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "*" },
  extensionKind: ["workspace"],
  contributes: { debuggers: [{ type: "test", label: "Test" }] },
};

describe("The palette's key", () => {
  const ui = useWindow({ "heron.txt": "heron\n", "otter.txt": "otter\n" });

  /** Types too, since Xun's binding would hold the keys that follow it. */
  async function findsIn(part) {
    await ui.keyboard.press("Control+Alt+F");
    const find = part.locator(".monaco-tree-type-filter input");
    await find.and(ui.page.locator(":focus")).waitFor();
    await ui.keyboard.type("ott");
    assert.deepEqual([await find.inputValue(), await ui.picker.isVisible()], ["ott", false]);
    await ui.keyboard.press("Escape");
  }

  it("is named in the welcome text, with the sidebar's", async () => {
    await becomes(() => ui.emptyState(), /Ctrl\+Alt\+F opens the palette.*Ctrl\+Alt\+Shift\+F/s);
  });

  it("is left to the Explorer's find", async () => {
    await ui.run("File: Focus on Files Explorer");
    await ui.sidebar.locator(".explorer-folders-view .monaco-list:focus").waitFor();
    await findsIn(ui.sidebar);
  });

  it("is left to the debug console's find", async () => {
    const folder = path.join(ui.host.extensions, "../built-in/debugger");
    writeJson(path.join(folder, "package.json"), DEBUGGER);
    try {
      await ui.reload();
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
    await ui.run("Debug Console: Focus on Debug Console View");
    await ui.page.locator(".repl .monaco-editor.focused").waitFor();
    await findsIn(ui.page.locator(".part.panel"));
  });

  it("opens the palette from an editor after a list has had the focus", async () => {
    await ui.run("File: Focus on Files Explorer");
    await ui.openFile("heron.txt");
    await ui.searchInPalette("otter");
    await becomes(() => ui.pickerRows(), ["otter"]);
  });
});
