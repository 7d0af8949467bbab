import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { resolveRealPath } from "../../../platform/paths";
import { resolveCacheHome } from "../../../platform/private-files";

const INDEX_FOLDER_NAME = /^xun-[0-9a-f]{16}(?:-ignored|-\d)?$/;
/** An editor, a terminal, and two more sets of flags. */
const SLOTS = 4;

/** The index home, which holds all indexes: `indexDir` if it is given, or else Xun's folder in the user's cache. */
export function resolveIndexHome(indexDir: string | undefined): string {
  return canonicalPath(indexDir || resolveCacheHome());
}

/** Where a workspace folder's first index lives, however the folder's path is spelled. */
export function resolveIndexPath(home: string, root: string): string {
  return path.join(home, `xun-${hashPath(root)}`);
}

/** Where each of the folder's indexes lives or would live; see slots.ts. */
export function listSlotPaths(home: string, root: string): string[] {
  const first = resolveIndexPath(home, root);
  return Array.from({ length: SLOTS }, (_, at) => (at === 0 ? first : `${first}-${at + 1}`));
}

/** Where the index of the folder's ignored files lives, once a search has asked for them. */
export function resolveIgnoredIndexPath(home: string, root: string): string {
  return `${resolveIndexPath(home, root)}-ignored`;
}

/** The index folders in `home`, which may contain unrelated files too. */
export function listIndexPaths(home: string): string[] {
  try {
    return fs
      .readdirSync(home, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && INDEX_FOLDER_NAME.test(entry.name))
      .map(({ name }) => path.join(home, name));
  } catch {
    return [];
  }
}

/**
 * The hash is the same for every spelling of a path, and in every process, even one that may not use a mapped drive's
 * share.
 */
export function hashPath(absolutePath: string): string {
  return createHash("sha256")
    .update(canonicalPath(absolutePath, tryNativeRealPath))
    .digest("hex")
    .slice(0, 16);
}

/** The path with links resolved, as far as it exists. */
export function canonicalPath(given: string, resolve = resolveRealPath): string {
  const absolute = path.resolve(given);
  const parent = path.dirname(absolute);
  return (
    resolve(absolute) ??
    (parent === absolute ? absolute : path.join(canonicalPath(parent, resolve), path.basename(absolute)))
  );
}

function tryNativeRealPath(absolutePath: string): string | undefined {
  try {
    return fs.realpathSync.native(absolutePath);
  } catch {
    return undefined;
  }
}
