import { CommandSession } from "../engine/command-session";
import { type IndexProvider, STORED_INDEXES } from "../engine/index-provider";
import type { Remote } from "./cluster-commands";
import type { Folder } from "./folders";
import { ProgressBar } from "./output/progress-bar";
import type { Terminal } from "./output/terminal";
import { resolveIndexDir, type SettingFlags, toSettings } from "./setting-flags";

/** Where a command runs. */
export interface Invocation {
  terminal: Terminal;
  /** Set in a server. */
  indexes?: IndexProvider;
}

interface SessionSetup {
  folders: Folder[];
  flags: SettingFlags;
  remote?: Remote;
  /** Index work that the progress bar should cover too. */
  prepare?: (session: CommandSession) => Promise<void>;
}

/** Brings the folders' indexes up to date, runs `work`, and commits. */
export async function withSession(
  { terminal, indexes = STORED_INDEXES }: Invocation,
  { folders, flags, remote, prepare }: SessionSetup,
  work: (session: CommandSession) => Promise<void>,
): Promise<void> {
  const bar = new ProgressBar(terminal);
  const session = new CommandSession(indexes, {
    folders,
    indexDir: resolveIndexDir(flags, terminal),
    settings: { ...toSettings(flags), ...(remote && { cluster: remote.cluster }) },
    credentials: remote?.credentials,
    log: bar.log,
  });
  try {
    await bar.showWhile(
      () => session.status().progress,
      async () => {
        await prepare?.(session);
        await session.index.settled();
      },
    );
    await work(session);
  } finally {
    await session.close();
  }
}
