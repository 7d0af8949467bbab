// Desktop VS Code, as @vscode/test-electron downloads and starts it.
import fs from "node:fs";
import path from "node:path";
import { downloadAndUnzipVSCode, runTests } from "@vscode/test-electron";
import { findProgram } from "../../../scripts/setup/programs.mjs";
import { MANIFEST, ROOT, TOOL_CACHE } from "../../../scripts/setup/project.mjs";

const VERSION = /^(?:stable|insiders|\d+\.\d+\.\d+)$/;

const isFile = (file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile();
const hasDisplay = () => process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

/**
 * The executable to test in, or undefined to leave the tests to code-server. XUN_TEST_VSCODE, an executable or a
 * version, takes the place of the newest release. Without it, `desktop` downloads one, or the user's own serves.
 */
export async function desktopEditor({ desktop, oldest }) {
  const named = oldest ? undefined : process.env.XUN_TEST_VSCODE;
  if (!named && !desktop) return oldest || !hasDisplay() ? undefined : installedEditor();
  if (named && !isFile(named) && !VERSION.test(named)) {
    throw new Error(`XUN_TEST_VSCODE is ${named}: neither a file nor a version such as stable or 1.100.0.`);
  }
  if (!hasDisplay()) throw new Error("Desktop VS Code needs a display. Put xvfb-run -a before the command.");
  if (named && isFile(named)) return path.resolve(named);
  return download(named || (oldest ? MANIFEST.engines.vscode.replace("^", "") : "stable"));
}

function installedEditor() {
  const launcher = findProgram("code");
  if (!launcher) return undefined;
  // `code` is a script that returns at once. The editor itself lies above it.
  return ["code", "Code.exe", "../../MacOS/Code", "../../MacOS/Electron"]
    .map((name) => path.resolve(fs.realpathSync(launcher), "../..", name))
    .find(isFile);
}

async function download(version) {
  return executableFor(await downloadAndUnzipVSCode({ version, cachePath: path.join(TOOL_CACHE, "vscode") }));
}

/** On macOS test-electron 2 names Electron, which VS Code 1.110 renamed. Its version 3 knows, but needs Node 22. */
export function executableFor(expected) {
  const renamed = ["Code", "Code - Insiders"].map((name) => path.join(path.dirname(expected), name));
  const found = [expected, ...renamed].find(isFile);
  if (!found) throw new Error(`VS Code was downloaded, but there is no ${expected}.`);
  return found;
}

/** Opens `workspace` with this checkout as the extension, and has its extension host run `suite`. */
export async function runExtensionTests(executable, { workspace, suite, userData, extensions }) {
  // On Windows test-electron hands its arguments to the shell as they are.
  const quoted = (file) => (process.platform === "win32" ? `"${file}"` : file);
  await runTests({
    vscodeExecutablePath: executable,
    extensionDevelopmentPath: quoted(ROOT),
    extensionTestsPath: quoted(suite),
    // What an extension starts inherits this, and it would make the editor run as plain Node.
    extensionTestsEnv: { ELECTRON_RUN_AS_NODE: undefined },
    launchArgs: [
      quoted(workspace),
      `--user-data-dir=${quoted(userData)}`,
      `--extensions-dir=${quoted(extensions)}`,
      "--disable-telemetry",
    ],
  });
}
