// Opens a document in the program that the system has for it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { commands, env, l10n, type Uri, workspace } from "vscode";
import { showInfo, UserError } from "../workbench/notifications";

export async function openInOwnProgram(file: Uri): Promise<void> {
  const name = path.posix.basename(file.path);
  if (file.scheme !== "file")
    throw new UserError(
      l10n.t("The cluster has only the text of {0}. Check out its repository to open the file.", name),
    );
  await workspace.fs.stat(file).then(undefined, () => {
    throw new UserError(l10n.t("{0} is no longer there.", name));
  });
  if (env.remoteName !== undefined)
    showInfo(l10n.t("{0} is on the remote machine. Download it to open it in its own program.", name), [
      l10n.t("Download"),
      () => download(file),
    ]);
  else if (process.platform === "win32") await openWithExplorer(file.fsPath);
  else if (!(await env.openExternal(file))) throw new UserError(l10n.t("No program opened {0}.", name));
}

/** VS Code's command takes no file, only the Explorer's selection. */
async function download(file: Uri): Promise<void> {
  await commands.executeCommand("revealInExplorer", file);
  await commands.executeCommand("explorer.download");
}

/** On Windows, `env.openExternal` finds no file whose path is not ASCII. */
async function openWithExplorer(file: string): Promise<void> {
  const explorer = path.join(process.env.SystemRoot ?? "C:\\Windows", "explorer.exe");
  // Always quoted, since Explorer also splits at commas. No path on Windows has a quote in it.
  const child = spawn(explorer, [`"${file}"`], {
    argv0: `"${explorer}"`,
    windowsVerbatimArguments: true,
    detached: true,
    stdio: "ignore",
  });
  child.unref();
  await once(child, "spawn");
}
