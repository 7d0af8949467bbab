import fs from "node:fs";
import path from "node:path";
import type { FileRef } from "../../shared/status";
import { absolutePathOf, joinPath, uriOf } from "../files/paths";
import { InputError } from "../input-error";
import { codeOf, messageOf } from "../log";

export interface Folder {
  /** As the user typed it. */
  given: string;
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
    const root = path.resolve(given);
    byRoot.set(root, { given, root, uri: uriOfArgument(given), name: path.basename(root) });
  }
  return [...byRoot.values()];
}

export function uriOfArgument(given: string): string {
  const absolute = path.resolve(given);
  return uriOf(path.dirname(absolute), path.basename(absolute));
}

export function statOf(given: string, kind: "file" | "folder"): fs.Stats {
  try {
    const stats = fs.statSync(given);
    fs.accessSync(given, fs.constants.R_OK);
    return stats;
  } catch (error) {
    const missing = codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
    throw new InputError(missing ? `No such ${kind}: ${given}` : `Cannot read ${given}: ${messageOf(error)}`);
  }
}

/** The path that opens a file from the current folder; REPO/PATH for one that is only on the cluster. */
export function shownPath(folders: Folder[], file: FileRef & { repo?: string }): string {
  const absolute = absolutePathOf(file.uri);
  if (absolute === undefined) return `${file.repo ?? ""}/${file.path}`;
  const folder = folders.find(({ root }) => joinPath(root, file.path) === absolute);
  return folder ? path.join(folder.given, file.path) : absolute;
}
