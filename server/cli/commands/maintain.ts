// The commands that maintain the stored index: index, optimize and clear.
import type { CommandSession } from "../../engine/command-session";
import { STORED_INDEXES } from "../../engine/index-provider";
import { InputError } from "../../platform/errors";
import { formatBytes, formatCount } from "../../platform/format";
import { resolveFolders } from "../folders";
import { printable, type Terminal } from "../output/terminal";
import { resolveIndexDir, type SettingFlags } from "../setting-flags";
import { type Invocation, withSession } from "../with-session";

export interface IndexFlags extends SettingFlags {
  rebuild?: boolean;
}

export async function index(folderArgs: string[], flags: IndexFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const prepare = (session: CommandSession): Promise<void> =>
    flags.rebuild ? session.index.reindex(terminal.signal) : session.index.verify();
  await withSession(
    invocation,
    { folders: resolveFolders(folderArgs, terminal), flags, prepare },
    (session) => printSummary(session, terminal, flags.rebuild ? "rebuilt" : undefined),
  );
}

export async function optimize(
  folderArgs: string[],
  flags: SettingFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  const prepare = (session: CommandSession): Promise<void> => session.index.verify();
  await withSession(
    invocation,
    { folders: resolveFolders(folderArgs, terminal), flags, prepare },
    async (session) => {
      await session.index.optimize();
      await printSummary(session, terminal, "optimized");
    },
  );
}

/** The folders need not exist: the index of one that was deleted can be removed too. */
export async function clear(
  folderArgs: string[],
  flags: SettingFlags,
  { terminal, indexes = STORED_INDEXES }: Invocation,
): Promise<void> {
  for (const argument of folderArgs.length > 0 ? folderArgs : ["."]) {
    const root = terminal.resolvePath(argument);
    const removed = await indexes.clear(resolveIndexDir(flags, terminal), root);
    await terminal.print([
      `${removed ? "Removed the index of" : "There is no index of"} ${printable(root)}\n`,
    ]);
  }
}

async function printSummary(
  session: CommandSession,
  terminal: Terminal,
  change?: "rebuilt" | "optimized",
): Promise<void> {
  const { files, skipped, folders } = session.status();
  const unwritten = folders.find((folder) => folder.storage === "memory");
  // A running server keeps its index up to date by itself, so this is no error for a plain `index`.
  if (unwritten && change) {
    throw new InputError(
      `The index in ${unwritten.indexPath} was not ${change}: another process writes it, or the disk is not writable.`,
    );
  }
  const size = formatBytes(folders.reduce((sum, folder) => sum + folder.indexBytes, 0));
  await terminal.print([
    `${formatCount(files, "file")} indexed, ${skipped} skipped; the index takes ${size}.\n`,
  ]);
}
