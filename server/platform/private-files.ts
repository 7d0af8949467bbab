// An index tells what is in a user's files, so only that user may read it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { errorCode } from "./errors";

export const PRIVATE_FILE_MODE = 0o600;

/** Xun's folder in the user's cache. */
export function resolveCacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || usual, "xun-search");
}

/** Recurses by hand, because Node's recursive mkdir reports a full or read-only disk as a missing file. */
export function makePrivateFolder(folder: string): void {
  const parent = path.dirname(folder);
  if (fs.existsSync(folder) || parent === folder) return;
  makePrivateFolder(parent);
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}

/** Makes a hard link, or a copy on a disk that has none. Returns false if neither could be made. */
export function shareFile(source: string, target: string): boolean {
  try {
    try {
      fs.linkSync(source, target);
    } catch {
      fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL);
    }
    return true;
  } catch {
    return false;
  }
}
