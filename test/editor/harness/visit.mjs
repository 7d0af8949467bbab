import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";
import { Workbench } from "./workbench.mjs";

/** Outside a test suite: opens `folder` in a clean editor with the built extension, and has `act` work in its window. */
export async function visitFolder(folder, viewport, act) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "xun-editor-"));
  process.once("exit", () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  const editor = await startEditor(home, await packExtension(home, { withJieba: hasJiebaAddon() }));
  const browser = await launchChromium();
  try {
    const ui = new Workbench();
    await ui.open(await browser.newContext({ viewport }), folderAddress(editor.address, folder));
    await ui.indexed();
    await ui.showSidebar();
    return await act(ui);
  } finally {
    await browser.close();
    await editor.stop();
  }
}
