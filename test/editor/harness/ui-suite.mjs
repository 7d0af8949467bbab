import fs from "node:fs";
import path from "node:path";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";
import { runMocha } from "./mocha.mjs";

/** Runs files of test/editor against the packaged extension, installed in a clean code-server. */
export async function runUiFiles(home, files, pattern, onTally) {
  fs.mkdirSync(home, { recursive: true });
  const editor = await startEditor(home, await packExtension(home, { withJieba: hasJiebaAddon() }));
  const browser = await launchChromium();
  try {
    for (const file of files) {
      const paths = [path.resolve(import.meta.dirname, "..", file)];
      await onTally(
        file,
        await runMocha(paths, { home, editor, browser }, { timeout: 150_000, grep: pattern }),
      );
    }
  } finally {
    await browser.close();
    await editor.stop();
  }
}
