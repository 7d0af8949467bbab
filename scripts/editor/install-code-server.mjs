// code-server is VS Code served to a browser, and comes from npm. Its own install script downloads binaries from
// elsewhere, so the few steps that the editor needs are done here instead.
import fs from "node:fs";
import path from "node:path";
import { findProgram, runNpm } from "../setup/programs.mjs";
import { TOOL_CACHE } from "../setup/project.mjs";
import { installMissingPrograms } from "../setup/system-packages.mjs";

/** code-server 4.N is VS Code 1.N. The oldest that the extension supports runs on the project's own Node. */
export const RELEASES = {
  oldest: { version: "4.100.3" },
  newest: { version: "4.139.1", nodeVersion: "24.23.0" },
};
const PACKAGE = "node_modules/code-server";

/** Gives the Node and the script that start code-server, after installing it if this is its first use. */
export function installCodeServer({ version, nodeVersion } = RELEASES.oldest) {
  const home = path.join(TOOL_CACHE, `code-server-${version}-node${nodeVersion ?? process.versions.modules}`);
  if (!fs.existsSync(home)) {
    console.log(`Installing code-server ${version} in ${home} (once, about a minute)…`);
    fs.mkdirSync(TOOL_CACHE, { recursive: true });
    // Only a finished install gets the final name, so an interrupted one is never used.
    const draft = fs.mkdtempSync(`${home}.`);
    try {
      const node = nodeVersion ? [`node@npm:${nodePackage()}@${nodeVersion}`] : [];
      install(draft, [`code-server@${version}`, ...node]);
      if (!fs.existsSync(home)) fs.renameSync(draft, home);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }
  return {
    home,
    node: nodeVersion ? path.join(home, "node_modules/node/bin/node") : process.execPath,
    entry: path.join(home, PACKAGE, "out/node/entry.js"),
  };
}

function nodePackage() {
  const system = `${process.platform}-${process.arch}`;
  return system === "darwin-arm64" ? `node-bin-${system}` : `node-${system}`;
}

function install(folder, packages) {
  installMissingPrograms(
    { "c++": "g++", make: "make", python3: "python3", rg: "ripgrep" },
    "code-server needs a compiler and ripgrep",
  );

  const editor = path.join(folder, PACKAGE, "lib/vscode");
  // Its addons only hash a password and write logs, and compile in half the time unoptimised. They use Node-API, so
  // they also load in another Node than the one that builds them.
  const npm = (cwd, ...args) => runNpm(args, { cwd, quiet: true, env: { CXXFLAGS: "-O0", JOBS: "max" } });
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  npm(folder, "install", "--ignore-scripts", ...packages);
  for (const cwd of [editor, path.join(editor, "extensions")]) {
    npm(cwd, "install", "--omit=dev", "--ignore-scripts");
  }
  npm(editor, "rebuild", "@vscode/spdlog", "native-watchdog", "@vscode/native-watchdog");

  // Newer releases bring argon2 and ripgrep ready built.
  if (!fs.existsSync(path.join(editor, "node_modules/@vscode/ripgrep"))) return;
  npm(folder, "rebuild", "argon2");
  fs.rmSync(path.join(editor, "node_modules.asar"), { force: true });
  fs.symlinkSync("node_modules", path.join(editor, "node_modules.asar"));
  const ripgrep = path.join(editor, "node_modules/@vscode/ripgrep/bin/rg");
  fs.mkdirSync(path.dirname(ripgrep), { recursive: true });
  fs.symlinkSync(findProgram("rg"), ripgrep);
}
