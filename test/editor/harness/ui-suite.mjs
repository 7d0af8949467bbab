import fs from "node:fs";
import path from "node:path";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";
import { runMocha } from "./mocha.mjs";

/** Runs a folder of test/editor against the packaged extension, installed in a clean code-server. */
export async function runUiSuite(home, suite, pattern) {
  const folder = path.resolve(import.meta.dirname, "..", suite);
  const files = fs.readdirSync(folder).map((file) => path.join(folder, file));
  fs.mkdirSync(home, { recursive: true });
  const editor = await startEditor(home, await packExtension(home, { withJieba: hasJiebaAddon() }));
  const browser = await launchChromium();
  try {
    return await runMocha(files.sort(), { home, editor, browser }, { timeout: 150_000, grep: pattern });
  } finally {
    await browser.close();
    await editor.stop();
  }
}
