// code-server is VS Code served to a browser, and comes from npm. Its own install script downloads binaries from
// elsewhere, so the few steps that the editor needs are done here instead.
import fs from "node:fs";
import path from "node:path";
import { findProgram, runNpm } from "../setup/programs.mjs";
import { TOOL_CACHE } from "../setup/project.mjs";
import { installMissingPrograms } from "../setup/system-packages.mjs";

/** VS Code 1.100, the oldest that the extension supports. */
const VERSION = "4.100.3";
const PACKAGE = "node_modules/code-server";

/** Gives the script that starts code-server, after installing it if this is its first use. */
export function installCodeServer() {
  const home = path.join(TOOL_CACHE, `code-server-${VERSION}-node${process.versions.modules}`);
  if (!fs.existsSync(home)) {
    console.log(`Installing code-server ${VERSION} in ${home} (once, about a minute)…`);
    fs.mkdirSync(TOOL_CACHE, { recursive: true });
    // Only a finished install gets the final name, so an interrupted one is never used.
    const draft = fs.mkdtempSync(`${home}.`);
    try {
      install(draft);
      if (!fs.existsSync(home)) fs.renameSync(draft, home);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }
  return path.join(home, PACKAGE, "out/node/entry.js");
}

function install(folder) {
  installMissingPrograms(
    { "c++": "g++", make: "make", python3: "python3", rg: "ripgrep" },
    "code-server needs a compiler and ripgrep",
  );

  const editor = path.join(folder, PACKAGE, "lib/vscode");
  // Its addons only hash a password and write logs, and compile in half the time unoptimised.
  const npm = (cwd, ...args) => runNpm(args, { cwd, quiet: true, env: { CXXFLAGS: "-O0", JOBS: "max" } });
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  npm(folder, "install", "--ignore-scripts", `code-server@${VERSION}`);
  for (const cwd of [editor, path.join(editor, "extensions")]) {
    npm(cwd, "install", "--omit=dev", "--ignore-scripts");
  }
  npm(folder, "rebuild", "argon2");
  npm(editor, "rebuild", "@vscode/spdlog", "native-watchdog");

  fs.rmSync(path.join(editor, "node_modules.asar"), { force: true });
  fs.symlinkSync("node_modules", path.join(editor, "node_modules.asar"));
  const ripgrep = path.join(editor, "node_modules/@vscode/ripgrep/bin/rg");
  fs.mkdirSync(path.dirname(ripgrep), { recursive: true });
  fs.symlinkSync(findProgram("rg"), ripgrep);
}
