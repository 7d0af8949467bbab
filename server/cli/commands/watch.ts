import { LiveIndex } from "../../engine/sharing/live-index";
import type { RunCommand } from "../../engine/sharing/served-request";
import { errorMessage, InputError } from "../../platform/errors";
import { formatCount } from "../../platform/format";
import { resolveFolders } from "../folders";
import { ProgressBar } from "../output/progress-bar";
import { printable, type Terminal } from "../output/terminal";
import { resolveIndexDir, type SettingFlags, toSettings } from "../setting-flags";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs until a signal stops it, and then commits. A second signal ends the process at once. */
export async function watch(
  folderArgs: string[],
  flags: SettingFlags,
  terminal: Terminal,
  runCommand: RunCommand,
): Promise<void> {
  const folders = resolveFolders(folderArgs, terminal);
  const bar = new ProgressBar(terminal);
  let stop = (): void => undefined;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  // One command's failure must not end the server.
  process.on("unhandledRejection", (error) => terminal.printMessage(errorMessage(error)));
  const live: LiveIndex = new LiveIndex({
    folders,
    settings: toSettings(flags),
    indexDir: resolveIndexDir(flags, terminal),
    runCommand,
    log: bar.log,
    onStatusChange() {
      if (live.local.status().failure !== undefined) stop();
    },
  });
  const { local, server } = live;
  try {
    if (server.problem !== undefined) throw new InputError(server.problem);
    const settled = local.settled().catch(() => undefined);
    await bar.showWhile(
      () => local.status().progress,
      () => Promise.race([settled, stopped]),
    );
    const where = printable(folders.map(({ root }) => root).join(", "));
    if (local.isReady)
      await terminal.print([`Watching ${formatCount(local.status().files, "file")} in ${where}.\n`]);
    await stopped;
    const { failure } = local.status();
    if (failure !== undefined) throw new Error(failure);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    await live.close();
  }
}
