// Converts between the paths that a user types or sees and the URIs that the engine uses.
import fs from "node:fs";
import path from "node:path";
import type { FileRef } from "../../shared/status";
import { errorCode, InputError, errorMessage } from "../platform/errors";
import { uriToPath, expandHome, joinPath, pathToUri } from "../platform/paths";
import type { Terminal } from "./output/terminal";

export interface Folder {
  /** The prefix of printed file paths: the folder as the user typed it, where possible. */
  displayPath: string;
  root: string;
  uri: string;
  name: string;
}

export function resolveFolders(args: string[], terminal: Terminal): Folder[] {
  const byRoot = new Map<string, Folder>();
  for (const argument of args.length > 0 ? args : ["."]) {
    if (!statReadable(argument, "folder", terminal).isDirectory()) {
      throw new InputError(`${argument} is a file, not a folder. Name its folder.`);
    }
    const folder = describeFolder(argument, terminal);
    byRoot.set(folder.root, folder);
  }
  return [...byRoot.values()];
}

export function describeFolder(argument: string, terminal: Terminal): Folder {
  const uri = argumentToUri(argument, terminal);
  // Spelled as the engine will spell it, with an upper-case drive letter.
  const root = uriToPath(uri) ?? terminal.resolvePath(argument);
  // "D:" means the current folder of that drive, but a name joined to it would start at the drive's root.
  const displayPath = /^[a-z]:$/i.test(argument) && path.sep === "\\" ? root : expandHome(argument);
  return { displayPath, root, uri, name: path.basename(root) };
}

export function argumentToUri(argument: string, terminal: Terminal): string {
  return pathToUri(terminal.resolvePath(argument), "");
}

export function statReadable(argument: string, kind: "file" | "folder", terminal: Terminal): fs.Stats {
  try {
    // An empty argument, as from an unset shell variable, must not stand for the current folder.
    const location = argument && terminal.resolvePath(argument);
    const stats = fs.statSync(location);
    fs.accessSync(location, fs.constants.R_OK);
    return stats;
  } catch (error) {
    const missing = errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR";
    throw new InputError(
      missing ? `No such ${kind}: ${argument}` : `Cannot read ${argument}: ${errorMessage(error)}`,
    );
  }
}

/** The path that opens a file from the current folder; REPO/PATH for one that is only on the cluster. */
export function toDisplayPath(folders: Folder[], file: FileRef & { repo?: string; root?: string }): string {
  const known = folders.find(({ root }) => root === file.root);
  if (known) return path.join(known.displayPath, file.path);
  const absolute = uriToPath(file.uri);
  if (absolute === undefined) return `${file.repo ?? ""}/${file.path}`;
  const folder = folders.find(({ root }) => joinPath(root, file.path) === absolute);
  return folder ? path.join(folder.displayPath, file.path) : absolute;
}
