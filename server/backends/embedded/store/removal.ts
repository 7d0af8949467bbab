import fs from "node:fs";
import { InputError, type Log, errorMessage } from "../../../platform/errors";
import { IndexDirectory } from "./directory";
import { listIndexPaths, listSlotPaths, resolveIgnoredIndexPath, resolveIndexHome } from "./location";
import { tryLock } from "./lock";

const MAX_UNUSED_DAYS = 60;

export function indexInUseError(indexPath: string): InputError {
  return new InputError(
    `The index at ${indexPath} is in use by another Xun process. Run "Clear Index" in the editor window that writes it, or stop that process first.`,
  );
}

/** Returns false if there was no index. */
async function removeIndex(indexPath: string): Promise<boolean> {
  const lock = await tryLock(indexPath);
  if (!lock) throw indexInUseError(indexPath);
  const directory = new IndexDirectory(indexPath);
  try {
    return await directory.deleteAll();
  } finally {
    await lock.release();
    await directory.removeIfEmpty();
  }
}

/** Removes the indexes that have been unused for MAX_UNUSED_DAYS. A locked index is in use, however old it is. */
export async function removeUnusedIndexes(home: string, log: Log): Promise<void> {
  for (const indexPath of listIndexPaths(home)) {
    try {
      if (Date.now() - fs.statSync(indexPath).mtimeMs < MAX_UNUSED_DAYS * 86_400_000) continue;
      if (await removeIndex(indexPath))
        log("info", `Removed ${indexPath}, unused for over ${MAX_UNUSED_DAYS} days.`);
    } catch (error) {
      log("info", `Left the old index ${indexPath}: ${errorMessage(error)}`);
    }
  }
}

/** Removes a folder's stored indexes, but for those that servers have open. Returns false if there was none. */
export async function clearStoredIndex(
  indexDir: string | undefined,
  root: string,
  isOpen?: (indexPath: string) => boolean,
): Promise<boolean> {
  let hadIndex = false;
  for (const [slot, indexPath] of listSlotPaths(resolveIndexHome(indexDir), root).entries()) {
    // A writer holds its lock before it has made its folder, and mostly that of the first slot.
    if (!isOpen?.(indexPath) && (slot === 0 || fs.existsSync(indexPath)))
      hadIndex = (await removeIndex(indexPath)) || hadIndex;
  }
  return (await clearIgnoredIndex(indexDir, root)) || hadIndex;
}

/** The same for the index of its ignored files alone. */
export async function clearIgnoredIndex(indexDir: string | undefined, root: string): Promise<boolean> {
  const indexPath = resolveIgnoredIndexPath(resolveIndexHome(indexDir), root);
  return fs.existsSync(indexPath) && removeIndex(indexPath);
}
