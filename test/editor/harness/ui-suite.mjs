import fs from "node:fs";
import path from "node:path";
import Mocha from "mocha";
import { hasJiebaAddon, packExtension } from "../../../scripts/packaging/vsix.mjs";
import { launchChromium } from "./chromium.mjs";
import { startEditor } from "./editor.mjs";

const TESTS = path.resolve(import.meta.dirname, "../ui");

/** Runs test/editor/ui against the packaged extension, installed in a clean code-server. */
export async function runUiSuite(home, pattern) {
  fs.mkdirSync(home, { recursive: true });
  const editor = await startEditor(home, await packExtension(home, { withJieba: hasJiebaAddon() }));
  const browser = await launchChromium();
  try {
    const mocha = new Mocha({ timeout: 150_000, slow: 10_000, grep: pattern });
    Object.assign(mocha.suite.ctx, { home, editor, browser });
    for (const file of fs.readdirSync(TESTS).sort()) mocha.addFile(path.join(TESTS, file));
    await mocha.loadFilesAsync();
    const { stats, total } = await new Promise((resolve) => {
      const runner = mocha.run(() => resolve(runner));
    });
    return { ...stats, total };
  } finally {
    await browser.close();
    await editor.stop();
  }
}
