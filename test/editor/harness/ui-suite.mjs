import fs from "node:fs";
import path from "node:path";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";
import { runMocha, sumOf } from "./mocha.mjs";

/** Runs a folder of test/editor against the packaged extension, installed in a clean code-server. */
export async function runUiSuite(home, suite, pattern) {
  const folder = path.resolve(import.meta.dirname, "..", suite);
  const files = fs.readdirSync(folder).map((file) => path.join(folder, file));
  fs.mkdirSync(home, { recursive: true });
  const editor = await startEditor(home, await packExtension(home, { withJieba: hasJiebaAddon() }));
  const browser = await launchChromium();
  try {
    const run = (file) => runMocha([file], { home, editor, browser }, { timeout: 150_000, grep: pattern });
    const tallies = [];
    for (const file of files.sort()) {
      let tally = await run(file);
      // On a busy machine the workbench can move the focus late, and a key goes astray. A real fault fails twice.
      if (tally.failures > 0) {
        console.log(`SECOND TRY of ${path.basename(file)}, in a new window`);
        tally = await run(file);
      }
      tallies.push(tally);
    }
    return sumOf(tallies);
  } finally {
    await browser.close();
    await editor.stop();
  }
}
