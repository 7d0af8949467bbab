// File system queries on absolute paths. A path may contain raw bytes (see platform/paths.ts), and its file
// may disappear at any moment.
import { existsSync, lstatSync, readdirSync, readlinkSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode } from "../platform/errors";
import { pathFromBytes, resolveRealPath, toFsPath } from "../platform/paths";

export const IS_WINE = process.platform === "win32" && "WINECONFIGDIR" in process.env;

const TRANSIENT_CODES = new Set([
  "EMFILE",
  "ENFILE",
  "ENOMEM",
  "EIO",
  "EAGAIN",
  "EBUSY",
  "ESTALE",
  "ETIMEDOUT",
]);

/** Whether the same call may succeed later, with no event to say so. */
export function isTransient(error: unknown): boolean {
  return TRANSIENT_CODES.has(errorCode(error) ?? "");
}

/** Does not follow a link. Undefined if the path cannot be reached. */
export function tryLstat(path: string): Stats | undefined {
  try {
    return lstatSync(toFsPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Follows links. Undefined if the path cannot be reached. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(toFsPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isLink(path: string): boolean {
  return tryLstat(path)?.isSymbolicLink() ?? false;
}

/** A link's immediate target, as an absolute path; undefined if the path is not a link. */
export function readLinkTarget(path: string): string | undefined {
  try {
    return resolve(dirname(path), pathFromBytes(readlinkSync(toFsPath(path), "buffer")));
  } catch {
    return undefined;
  }
}

/** The names in a folder, including those that are not valid UTF-8. Throws if the folder cannot be read. */
export function listFolder(folder: string): string[] {
  const location = toFsPath(folder);
  const names = readdirSync(location);
  const lostBytes = names.some((name) => name.includes("\ufffd"));
  // A folder that changes while it is read can list a name twice.
  return [...new Set(lostBytes ? readdirSync(location, "buffer").map(pathFromBytes) : names)];
}

export function canList(folder: string): boolean {
  try {
    listFolder(folder);
    return true;
  } catch {
    return false;
  }
}

/**
 * Whether the name differs in case from the one on disk. On a case-insensitive disk, "a" can still be opened
 * after it was renamed to "A".
 */
export function hasWrongCase(path: string, stats: Stats): boolean {
  const name = basename(path);
  const otherCase = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (otherCase === name || tryLstat(join(dirname(path), otherCase))?.ino !== stats.ino) return false;
  return stats.isSymbolicLink()
    ? !listFolder(dirname(path)).includes(name)
    : basename(resolveRealPath(path) ?? path) !== name;
}

/** Resolves the links in as much of the path as exists. */
export function resolveExisting(path: string): string {
  const parent = dirname(path);
  return resolveRealPath(path) ?? (parent === path ? path : join(resolveExisting(parent), basename(path)));
}

/** Whether the path or any of its parent folders passes the test. */
export function isWithin(path: string, test: (pathOrParent: string) => boolean): boolean {
  return test(path) || (dirname(path) !== path && isWithin(dirname(path), test));
}

/** A key that changes when a folder is replaced. The inode is not enough: ext4 reuses a freed one at once. */
export function formatIdentity(stats: Stats | undefined): string {
  // Wine gives the time of the last write for that of birth, so every new entry would replace the folder.
  return stats ? `${stats.dev} ${stats.ino} ${IS_WINE ? "" : stats.birthtimeMs}` : "";
}

export const ESCAPES_FOLDER =
  "a link leads out of the folder, and such links are not followed in Restricted Mode";

/** Whether a path, with its links resolved, lies outside a folder. The path need not exist. */
export function escapesFolder(realFolder: string, absolutePath: string): boolean {
  const realPath = resolveRealPath(absolutePath);
  if (realPath !== undefined) return !isWithin(realPath, (at) => at === realFolder);
  // A link can still be opened when its target's path is too long to resolve.
  if (isLink(absolutePath) && existsSync(toFsPath(absolutePath))) return true;
  const parent = dirname(absolutePath);
  return absolutePath !== realFolder && (parent === absolutePath || escapesFolder(realFolder, parent));
}
