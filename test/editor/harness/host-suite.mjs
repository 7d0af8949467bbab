import fs from "node:fs";
import path from "node:path";
import { downloadAndUnzipVSCode, runTests } from "@vscode/test-electron";
import { RELEASES } from "../../../scripts/editor/install-code-server.mjs";
import { findProgram } from "../../../scripts/setup/programs.mjs";
import { ROOT, TOOL_CACHE } from "../../../scripts/setup/project.mjs";
import { launchChromium } from "./chromium.mjs";
import { QUIET_SETTINGS, startEditor, writeJson } from "./editor.mjs";
import { writeFiles } from "./files.cjs";

const SUITE = path.join(ROOT, "test/editor/host/index.cjs");
const TIME_LIMIT_MILLISECONDS = 600_000;

/** Runs test/editor/host inside an extension host: a desktop VS Code's where there is one, or else code-server's. */
export async function runHostSuite(home, release) {
  const workspace = path.join(home, "test.code-workspace");
  for (const folder of ["first", "second"]) writeFiles(path.join(home, folder), {});
  writeJson(workspace, { folders: [{ path: "first" }, { path: "second" }] });

  const desktop = release === RELEASES.newest ? await desktopEditor() : undefined;
  console.log(`Extension-host suite, in ${desktop ?? `code-server ${release.version}`}`);
  await (desktop ? runOnDesktop(desktop, home, workspace) : runInCodeServer(home, workspace, release));

  const report = path.join(home, "report.json");
  if (!fs.existsSync(report)) throw new Error("The extension-host suite did not finish.");
  const { lines, ...tally } = JSON.parse(fs.readFileSync(report, "utf8"));
  console.log(lines.join("\n"));
  return tally;
}

/** XUN_TEST_VSCODE is an executable, or a version for test-electron to download, such as "stable". */
async function desktopEditor() {
  const wanted = process.env.XUN_TEST_VSCODE;
  if (wanted && fs.existsSync(wanted)) return wanted;
  if (wanted) return downloadAndUnzipVSCode({ version: wanted, cachePath: TOOL_CACHE });
  const launcher = findProgram("code");
  const hasDisplay = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!launcher || !hasDisplay) return undefined;
  // `code` is a script that returns at once. The editor itself lies above it.
  return ["code", "Code.exe", "../../MacOS/Electron", "../../MacOS/Code"]
    .map((name) => path.resolve(fs.realpathSync(launcher), "../..", name))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

async function runOnDesktop(vscodeExecutablePath, home, workspace) {
  const userData = path.join(home, "data");
  writeJson(path.join(userData, "User/settings.json"), {
    ...QUIET_SETTINGS,
    "xun.indexDir": path.join(home, "cache"),
  });
  await runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: SUITE,
    launchArgs: [
      workspace,
      `--user-data-dir=${userData}`,
      `--extensions-dir=${path.join(home, "extensions")}`,
      "--disable-telemetry",
    ],
  });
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
