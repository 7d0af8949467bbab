// How a command finds a server: each one keeps a record in a folder that only its user can enter. Every command runs
// this before anything else, so it imports next to nothing.
import fs from "node:fs";
import path from "node:path";
import { readBuildId } from "../../platform/entry-path";
import { errorCode } from "../../platform/errors";

export interface ServerRecord {
  pid: number;
  /** A socket in the registry's folder, or a named pipe. */
  address: string;
  /** The real paths of the folders that it indexes. */
  roots: string[];
  /** See `readIdentity`. */
  identity: string;
  /**
   * Each side proves with its key that it could read or write this record. Anyone may connect to a named pipe, and
   * take its name once the server has died.
   */
  clientKey: string;
  serverKey: string;
}

export const RECORD_SUFFIX = ".json";
export const SOCKET_SUFFIX = ".sock";
const OTHERS_PERMISSIONS = 0o077;

/**
 * Not the temporary or runtime folder that the environment names, since an editor, a login over SSH and an agent are
 * each given another. A socket's path must also be short.
 */
export function locateRegistry(): string {
  const { XUN_RUNTIME_DIR, LOCALAPPDATA, USERPROFILE = "" } = process.env;
  if (XUN_RUNTIME_DIR) return path.resolve(XUN_RUNTIME_DIR);
  if (process.getuid) return `/tmp/xun-search-${process.getuid()}`;
  return path.join(LOCALAPPDATA ?? path.join(USERPROFILE, "AppData", "Local"), "xun-search-servers");
}

/** Anyone can make a folder in /tmp under another's name. On Windows it has the permissions of the user's profile. */
export function isPrivateFolder(folder: string): boolean {
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return false;
  return !process.getuid || (stats.uid === process.getuid() && (stats.mode & OTHERS_PERMISSIONS) === 0);
}

/** The build, and what else an answer depends on beside the request. A server is asked only if its own is the same. */
export function readIdentity(): string {
  const { env } = process;
  const home = (process.platform === "win32" ? env.USERPROFILE : env.HOME) ?? "";
  return JSON.stringify([
    readBuildId(),
    home,
    env.XDG_CACHE_HOME ?? path.join(home, ".cache"),
    env.XDG_CONFIG_HOME ?? path.join(home, ".config"),
    env.TZ,
    env.GIT_CONFIG_GLOBAL,
    env.GIT_CONFIG_SYSTEM,
    env.GIT_CONFIG_NOSYSTEM,
  ]);
}

/** The records of the servers that are alive, oldest first. Those of the others are removed. */
export function readRecords(folder: string): ServerRecord[] {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(RECORD_SUFFIX));
  return names.sort().flatMap((name) => {
    const file = path.join(folder, name);
    try {
      const record = JSON.parse(fs.readFileSync(file, "utf8")) as ServerRecord;
      // Another version may have another form.
      if (!Array.isArray(record.roots)) return [];
      if (isAlive(record.pid)) return record;
      removeRecord(file);
    } catch {
      // Its server has just ended.
    }
    return [];
  });
}

export function removeRecord(file: string): void {
  for (const each of [file, file.slice(0, -RECORD_SUFFIX.length) + SOCKET_SUFFIX])
    fs.rmSync(each, { force: true });
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

/** The servers with a folder that holds one of the absolute paths, those with the innermost folder first. */
export function findServers(listPaths: () => string[]): ServerRecord[] {
  try {
    const folder = locateRegistry();
    const records = process.env.XUN_NO_SERVER || !isPrivateFolder(folder) ? [] : readRecords(folder);
    if (records.length === 0) return [];
    const paths = listPaths().map((each) => toComparable(resolveLinks(each)));
    const holdsAny = (root: string): boolean => paths.some((each) => each.startsWith(toComparable(root)));
    return records
      .map((record) => ({
        record,
        depth: Math.max(0, ...record.roots.filter(holdsAny).map(({ length }) => length)),
      }))
      .filter(({ depth }) => depth > 0)
      .sort((left, right) => right.depth - left.depth)
      .map(({ record }) => record);
  } catch {
    // A command works without the registry, and reports for itself what is wrong with its folders.
    return [];
  }
}

function resolveLinks(absolutePath: string): string {
  try {
    return fs.existsSync(absolutePath) ? fs.realpathSync.native(absolutePath) : absolutePath;
  } catch {
    return absolutePath;
  }
}

/** Loose, since the server decides. */
function toComparable(absolutePath: string): string {
  return path.join(absolutePath, path.sep).toLowerCase();
}
