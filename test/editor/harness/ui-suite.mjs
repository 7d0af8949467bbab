import fs from "node:fs";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";
import { runMocha } from "./mocha.mjs";

/** Runs test files against the packaged extension, installed in a clean code-server. */
export async function runUiFiles(home, release, files, pattern) {
  console.log(`Window tests, in code-server ${release.version}`);
  fs.mkdirSync(home, { recursive: true });
  const vsix = await packExtension(home, { withJieba: hasJiebaAddon() });
  const editor = await startEditor(home, vsix, { release });
  const browser = await launchChromium();
  try {
    return await runMocha(
      files,
      { home, release, vsix, editor, browser },
      { timeout: 150_000, grep: pattern },
    );
  } finally {
    await browser.close();
    await editor.stop();
  }
}
