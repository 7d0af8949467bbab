import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before } from "mocha";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { ROOT } from "../../../scripts/setup/project.mjs";
import { writeJson } from "./editor.mjs";
import { becomes, PATIENCE_MILLISECONDS } from "./eventually.cjs";
import { writeFiles } from "./files.cjs";
import { Workbench } from "./workbench.mjs";

const KEYS = [
  { key: "ctrl+alt+f11", command: "workbench.action.revertAndCloseActiveEditor" },
  {
    key: "ctrl+alt+f12",
    command: "runCommands",
    args: { commands: ["workbench.action.closePanel", "notifications.clearAll", "xun.showSearch"] },
  },
];

const MARKER = "marker-of-new-files.txt";

/** Opening a window costs more than most suites, so the one with a folder is handed on. A failure retires it. */
let spare;

/**
 * Gives the tests of one `describe` a window on a folder of just `files`, or on none. Each test starts with no editor
 * open and a blank search. One that fails leaves a screenshot in test-results/.
 */
export function useWindow(files) {
  const ui = new Workbench();
  let isSound = false;

  before(async function () {
    if (files && spare) {
      Object.assign(ui, spare);
      spare = undefined;
      await replaceFiles(ui, files);
    } else {
      await spare?.close();
      spare = undefined;
      await open(ui, this, files);
    }
    await reset(ui);
    isSound = true;
  });

  afterEach(async function () {
    const { state, title } = this.currentTest;
    if (state === "failed") {
      await ui.page.screenshot({
        path: path.join(ROOT, "test-results", `${title.replace(/\W+/g, "-")}.png`),
      });
    }
    const wasSound = isSound;
    isSound = false;
    await reset(ui);
    isSound = wasSound && state === "passed";
  });

  after(async () => {
    if (files && isSound) spare = ui;
    else await ui.close();
  });

  return ui;
}

async function open(ui, { home, editor, browser }, files) {
  const root = files && writeFiles(path.join(fs.mkdtempSync(path.join(home, "w-")), "project"), files);
  writeJson(path.join(editor.userData, "User/keybindings.json"), KEYS);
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
}

async function replaceFiles(ui, files) {
  for (const name of fs.readdirSync(ui.root)) fs.rmSync(path.join(ui.root, name), { recursive: true });
  // Written and removed last, it shows when the index has caught up.
  ui.write({ ...files, [MARKER]: "" });
  await ui.search(`name:${MARKER}`);
  await becomes(() => ui.rows(), [MARKER]);
  fs.rmSync(path.join(ui.root, MARKER));
  await becomes(() => ui.rows(), []);
}

async function reset(ui) {
  if (await ui.picker.isVisible()) {
    await ui.pickerInput.press("Escape");
    await ui.picker.waitFor({ state: "hidden" });
  }
  // Out of the webview, whose keys reach the editor only later.
  const statusBar = ui.page.locator(".part.statusbar");
  const clearSearch = async () => {
    await statusBar.press("Control+Alt+F12");
    await becomes(
      async () => [await ui.isQueryFocused(), await ui.query.inputValue(), await ui.rows()],
      [true, "", []],
    );
  };
  // The search goes first: the extension clears it after any preview that the test asked for, which may open a tab.
  await clearSearch();
  for (let tabs = await ui.tabs(); tabs.length > 0; tabs = await ui.tabs()) {
    await statusBar.press("Control+Alt+F11");
    await becomes(async () => (await ui.tabs()).length < tabs.length, true);
    // Closing a tab takes the focus.
    if (tabs.length === 1) await clearSearch();
  }
}
