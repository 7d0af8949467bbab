import fs from "node:fs";
import path from "node:path";
import { InputError } from "../../../input-error";
import { messageOf, type Log } from "../../../log";
import { IndexDirectory } from "./directory";
import { INDEX_FOLDER_NAME } from "./location";
import { tryLock } from "./lock";

const UNUSED_DAYS = 60;

export function indexInUse(indexPath: string): InputError {
  return new InputError(
    `The index at ${indexPath} is in use by another Xun process. Clear it there, or stop that process first.`,
  );
}

/** Returns false if there was no index. */
export async function removeIndex(indexPath: string): Promise<boolean> {
  const lock = await tryLock(indexPath);
  if (!lock) throw indexInUse(indexPath);
  try {
    return new IndexDirectory(indexPath).remove();
  } finally {
    await lock.release();
  }
}

export async function removeUnusedIndexes(home: string, log: Log): Promise<void> {
  const names = await fs.promises.readdir(home).catch(() => []);
  for (const indexPath of names
    .filter((name) => INDEX_FOLDER_NAME.test(name))
    .map((name) => path.join(home, name))) {
    try {
      const stats = fs.lstatSync(indexPath);
      if (!stats.isDirectory() || Date.now() - stats.mtimeMs < UNUSED_DAYS * 86_400_000) continue;
      if (await removeIndex(indexPath))
        log("info", `Removed ${indexPath}, unused for over ${UNUSED_DAYS} days.`);
    } catch (error) {
      log("info", `Left the old index ${indexPath}: ${messageOf(error)}`);
    }
  }
}
