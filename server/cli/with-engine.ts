import { Engine } from "../engine/engine";
import type { Remote } from "./cluster-commands";
import type { Folder } from "./folders";
import { ProgressBar } from "./output/progress-bar";
import { printMessage } from "./output/terminal";
import { type SettingFlags, toSettings } from "./setting-flags";

/** A command is never cancelled: an interrupt ends the process, and the index survives that. */
export const NEVER_ABORTED = new AbortController().signal;

interface EngineSetup {
  folders: Folder[];
  flags: SettingFlags;
  remote?: Remote;
  /** Index work that the progress bar should cover too. */
  prepare?: (engine: Engine) => Promise<void>;
}

/** Brings the folders' indexes up to date, runs `work`, and commits. */
export async function withEngine(
  { folders, flags, remote, prepare }: EngineSetup,
  work: (engine: Engine) => Promise<void>,
): Promise<void> {
  const bar = new ProgressBar();
  const engine = new Engine({
    indexDir: flags.indexDir,
    settings: { ...toSettings(flags), ...(remote && { cluster: remote.cluster }) },
    credentials: remote?.credentials,
    live: false,
    log(level, message) {
      if (level !== "warning") return;
      bar.erase();
      printMessage(message);
    },
  });
  try {
    engine.setFolders(folders.map(({ uri, name }) => ({ uri, name })));
    await bar.showWhile(
      () => engine.status().progress,
      async () => {
        await prepare?.(engine);
        await engine.settled();
      },
    );
    await work(engine);
  } finally {
    await engine.close();
  }
}
