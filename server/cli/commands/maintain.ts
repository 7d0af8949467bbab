// The commands that maintain the stored index: index, optimize and clear.
import { clearStoredIndex } from "../../backends/embedded/store/removal";
import type { Engine } from "../../engine/engine";
import { InputError } from "../../platform/errors";
import { formatBytes, formatCount } from "../../platform/format";
import { resolveUserPath } from "../../platform/paths";
import { resolveFolders } from "../folders";
import { print, printable } from "../output/terminal";
import type { SettingFlags } from "../setting-flags";
import { NEVER_ABORTED, withEngine } from "../with-engine";

export interface IndexFlags extends SettingFlags {
  rebuild?: boolean;
}

export async function index(folderArgs: string[], flags: IndexFlags): Promise<void> {
  const prepare = (engine: Engine): Promise<void> =>
    flags.rebuild ? engine.reindex(NEVER_ABORTED) : engine.verify();
  await withEngine({ folders: resolveFolders(folderArgs), flags, prepare }, (engine) =>
    printSummary(engine, flags.rebuild ? "rebuilt" : undefined),
  );
}

export async function optimize(folderArgs: string[], flags: SettingFlags): Promise<void> {
  const prepare = (engine: Engine): Promise<void> => engine.verify();
  await withEngine({ folders: resolveFolders(folderArgs), flags, prepare }, async (engine) => {
    await engine.optimize();
    await printSummary(engine, "optimized");
  });
}

/** The folders need not exist: the index of one that was deleted can be removed too. */
export async function clear(folderArgs: string[], flags: SettingFlags): Promise<void> {
  for (const argument of folderArgs.length > 0 ? folderArgs : ["."]) {
    const root = resolveUserPath(argument);
    const removed = await clearStoredIndex(flags.indexDir, root);
    await print([`${removed ? "Removed the index of" : "There is no index of"} ${printable(root)}\n`]);
  }
}

async function printSummary(engine: Engine, change: "rebuilt" | "optimized" | undefined): Promise<void> {
  const { files, skipped, folders } = engine.status();
  const unwritten = folders.find((folder) => folder.storage === "memory");
  // A running server keeps its index up to date by itself, so this is no error for a plain `index`.
  if (unwritten && change) {
    throw new InputError(
      `The index in ${unwritten.indexPath} was not ${change}: another process writes it, or the disk is not writable.`,
    );
  }
  const size = formatBytes(folders.reduce((sum, folder) => sum + folder.indexBytes, 0));
  await print([`${formatCount(files, "file")} indexed, ${skipped} skipped; the index takes ${size}.\n`]);
}
