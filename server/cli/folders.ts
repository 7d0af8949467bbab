import fs from "node:fs";
import path from "node:path";
import type { FileRef } from "../../shared/status";
import { errorCode, InputError, errorMessage } from "../platform/errors";
import { uriToPath, expandHome, joinPath, resolveUserPath, pathToUri } from "../platform/paths";

export interface Folder {
  /** As the user typed it, where that can lead a file's path. */
  shown: string;
  root: string;
  uri: string;
  name: string;
}

export function foldersOf(args: string[]): Folder[] {
  const byRoot = new Map<string, Folder>();
  for (const given of args.length > 0 ? args : ["."]) {
    if (!statOf(given, "folder").isDirectory()) {
      throw new InputError(
        `${given} is a file, not a folder. Name its folder; -g narrows a search to files.`,
      );
    }
    const uri = uriOfArgument(given);
    // As the engine will spell it, with a drive's letter in upper case.
    const root = uriToPath(uri) ?? resolveUserPath(given);
    // "D:" is the current folder of that drive, and a name joined to it would start at the drive's top.
    const shown = /^[a-z]:$/i.test(given) && path.sep === "\\" ? root : expandHome(given);
    byRoot.set(root, { shown, root, uri, name: path.basename(root) });
  }
  return [...byRoot.values()];
}

export function uriOfArgument(given: string): string {
  return pathToUri(resolveUserPath(given), "");
}

export function statOf(given: string, kind: "file" | "folder"): fs.Stats {
  try {
    const stats = fs.statSync(expandHome(given));
    fs.accessSync(expandHome(given), fs.constants.R_OK);
    return stats;
  } catch (error) {
    const missing = errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR";
    throw new InputError(
      missing ? `No such ${kind}: ${given}` : `Cannot read ${given}: ${errorMessage(error)}`,
    );
  }
}

/** The path that opens a file from the current folder; REPO/PATH for one that is only on the cluster. */
export function shownPath(folders: Folder[], file: FileRef & { repo?: string }): string {
  const absolute = uriToPath(file.uri);
  if (absolute === undefined) return `${file.repo ?? ""}/${file.path}`;
  const folder = folders.find(({ root }) => joinPath(root, file.path) === absolute);
  return folder ? path.join(folder.shown, file.path) : absolute;
}
