import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../../../scripts/setup/project.mjs";
import { launchChromium } from "./chromium.mjs";
import { runExtensionTests } from "./desktop.mjs";
import { QUIET_SETTINGS, startEditor, writeJson } from "./editor.mjs";
import { writeFiles } from "./files.cjs";

const SUITE = path.join(ROOT, "test/editor/host/index.cjs");
const TIME_LIMIT_MILLISECONDS = 600_000;

/** Runs test/editor/host inside an extension host: that of a `desktop` executable, or else code-server's. */
export async function runHostSuite(home, release, desktop) {
  const workspace = path.join(home, "test.code-workspace");
  for (const folder of ["first", "second"]) writeFiles(path.join(home, folder), {});
  writeJson(workspace, { folders: [{ path: "first" }, { path: "second" }] });

  console.log(`Extension-host suite, in ${desktop ?? `code-server ${release.version}`}`);
  await (desktop ? runOnDesktop(desktop, home, workspace) : runInCodeServer(home, workspace, release));

  const report = path.join(home, "report.json");
  if (!fs.existsSync(report)) throw new Error("The extension-host suite did not finish.");
  const { lines, ...tally } = JSON.parse(fs.readFileSync(report, "utf8"));
  console.log(lines.join("\n"));
  return tally;
}

async function runOnDesktop(executable, home, workspace) {
  // Keep it short: a socket lies in it, and macOS allows its path only 103 bytes.
  const userData = path.join(home, "data");
  writeJson(path.join(userData, "User/settings.json"), {
    ...QUIET_SETTINGS,
    "xun.indexDir": path.join(home, "cache"),
  });
  const extensions = path.join(home, "extensions");
  await runExtensionTests(executable, { workspace, suite: SUITE, userData, extensions });
}

async function runInCodeServer(home, workspace, release) {
  const editor = await startEditor(home, undefined, { release });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const remote = (file) => `vscode-remote://${new URL(editor.address).host}${encodeURI(file)}`;
    const payload = JSON.stringify([
      ["extensionDevelopmentPath", remote(ROOT)],
      ["extensionTestsPath", remote(SUITE)],
    ]);
    await page.exposeFunction(
      "codeAutomationLog",
      (type, args) => type === "error" && console.error(...args),
    );
    await page.addInitScript("globalThis.codeAutomationExit = () => { globalThis.hasExited = true; }");
    await page.goto(
      `${editor.address}/?workspace=${encodeURIComponent(workspace)}&payload=${encodeURIComponent(payload)}`,
    );
    await page.waitForFunction(() => globalThis.hasExited, null, {
      timeout: TIME_LIMIT_MILLISECONDS,
      polling: 200,
    });
  } finally {
    await browser.close();
    await editor.stop();
  }
}
