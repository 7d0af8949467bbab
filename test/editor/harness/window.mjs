import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before } from "mocha";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { ROOT } from "../../../scripts/setup/project.mjs";
import { writeJson } from "./editor.mjs";
import { becomes, PATIENCE_MILLISECONDS } from "./eventually.cjs";
import { writeFiles } from "./files.cjs";
import { Workbench } from "./workbench.mjs";

const RESET = {
  key: "ctrl+alt+f12",
  command: "runCommands",
  args: {
    commands: [
      "workbench.action.closeQuickOpen",
      "workbench.action.revertAndCloseActiveEditor",
      "workbench.action.closeAllEditors",
      "workbench.action.closePanel",
      "notifications.clearAll",
      "xun.showSearch",
    ],
  },
};

/**
 * Gives the tests of one `describe` a window on a new folder of `files`, or on none. Each test starts with no editor
 * open and a blank search. One that fails leaves a screenshot in test-results/.
 */
export function useWindow(files) {
  const ui = new Workbench();

  before(async function () {
    const { home, editor, browser } = this;
    const root = files && writeFiles(path.join(fs.mkdtempSync(path.join(home, "w-")), "project"), files);
    writeJson(path.join(editor.userData, "User/keybindings.json"), [RESET]);
    const context = await browser.newContext({
      viewport: { width: 1200, height: 900 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    Object.assign(ui, {
      host: editor,
      write: (more) => writeFiles(root, more),
      read: (name, encoding = "utf8") => fs.readFileSync(path.join(root, name), encoding),
    });
    await ui.open(context, root ? folderAddress(editor.address, root) : `${editor.address}/?ew=true`);
    if (root) await ui.indexed();
    await ui.run("Xun: Search in Sidebar");
    await ui.queryFocused();
  });

  afterEach(async function () {
    const { state, title } = this.currentTest;
    if (state === "failed") {
      await ui.page.screenshot({
        path: path.join(ROOT, "test-results", `${title.replace(/\W+/g, "-")}.png`),
      });
    }
    // A palette that closes puts its editors back, which should be over before they are closed.
    if (await ui.picker.isVisible()) {
      await ui.keyboard.press("Escape");
      await ui.run("Notifications: Clear All Notifications");
    }
    // Out of the webview, whose keys reach the editor only later.
    await ui.page.locator(".part.statusbar").focus();
    await ui.keyboard.press("Control+Alt+F12");
    await ui.queryFocused();
    await becomes(async () => [await ui.query.inputValue(), await ui.rows(), await ui.tabs()], ["", [], []]);
  });

  after(() => ui.close());

  return ui;
}
