import fs from "node:fs";
import path from "node:path";
import { CodeServer } from "../../../scripts/editor/code-server.mjs";
import { RELEASES } from "../../../scripts/editor/install-code-server.mjs";
import { SLOW_DISK_ENV } from "./slow-disk.mjs";

/** Nothing that would cover the views, take the focus, use the network or save a file unasked. */
export const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "typescript.tsserver.useSyntaxServer": "always",
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "remote.autoForwardPorts": false,
  "extensions.ignoreRecommendations": true,
  "editor.minimap.enabled": false,
  "chat.commandCenter.enabled": false,
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "window.confirmBeforeClose": "never",
  "security.workspace.trust.startupPrompt": "never",
};

export function writeJson(file, value) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(value, null, 2));
}

/** The others only slow each window's start. */
function fewBuiltIns(server, home) {
  const folder = path.join(home, "built-in");
  for (const name of [
    "theme-defaults",
    "theme-seti",
    "javascript",
    "python",
    "ipynb",
    "markdown-basics",
    "markdown-language-features",
    "git-base",
    "git",
    "log",
    "search-result",
  ])
    fs.cpSync(path.join(server.builtInExtensions, name), path.join(folder, name), { recursive: true });
  // Git loads packages from the editor's own.
  const packages = path.join(folder, "git/node_modules");
  if (!fs.existsSync(packages))
    fs.symlinkSync(path.join(server.builtInExtensions, "../node_modules"), packages, "junction");
  return folder;
}

/** A clean code-server in `home`, whose indexes are kept there too. Without a `vsix`, it is for tests in its host. */
export async function startEditor(home, vsix, { release = RELEASES.newest, asksForTrust = false } = {}) {
  const env = {
    XDG_CACHE_HOME: path.join(home, "cache"),
    XDG_DATA_HOME: path.join(home, "share"),
    // Node reads them at each start, and nothing here uses TLS.
    NODE_EXTRA_CA_CERTS: undefined,
    ...SLOW_DISK_ENV,
  };
  const server = new CodeServer(home, { release, env });
  const setUserSettings = (settings) =>
    writeJson(path.join(server.userData, "User/settings.json"), { ...QUIET_SETTINGS, ...settings });
  setUserSettings({});
  if (vsix) server.install(vsix);
  const address = await server.start({
    flags: [
      "--auth=none",
      ...(asksForTrust ? [] : ["--disable-workspace-trust"]),
      // The newest release runs an extension's tests only with this, and then shows no notifications.
      ...(!vsix && release === RELEASES.newest ? ["--vscode-option=enable-smoke-test-driver"] : []),
      `--builtin-extensions-dir=${fewBuiltIns(server, home)}`,
    ],
  });
  return {
    address,
    extensions: server.extensions,
    userData: server.userData,
    setUserSettings,
    /** To the editor, code-server's machine is a remote one, with a settings file of its own. */
    setMachineSettings: (settings) =>
      writeJson(path.join(server.userData, "Machine/settings.json"), settings),
    stop: () => server.stop(),
  };
}
