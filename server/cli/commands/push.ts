import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import type { PushReport } from "../../engine/push/cluster-sink";
import { Push } from "../../engine/push/push";
import { resolveFolderSettings } from "../../engine/workspace-folders";
import { InputError } from "../../platform/errors";
import { formatBytes, formatCount } from "../../platform/format";
import { resolveFolders } from "../folders";
import { ProgressBar } from "../output/progress-bar";
import { print, printable, printMessage } from "../output/terminal";
import { type SettingFlags, toSettings } from "../setting-flags";

export interface PushFlags extends SettingFlags {
  repo: string;
  watch?: boolean;
  rebuild?: boolean;
  shards?: number;
  replicas?: number;
  requestSize: number;
  retries: number;
}

const LOG_PROGRESS_INTERVAL_MS = 10_000;

export async function push(
  folder: string,
  remote: { cluster: ClusterSettings; credentials: ClusterCredentials },
  flags: PushFlags,
): Promise<void> {
  const { repo, shards, replicas, retries } = flags;
  const bar = new ProgressBar();
  const [{ root }] = resolveFolders([folder]);
  const pusher = new Push({
    ...remote,
    root,
    repo,
    settings: resolveFolderSettings(root, toSettings(flags)),
    shards,
    replicas,
    retries,
    requestBytes: flags.requestSize * 1024 ** 2,
    log(level, message) {
      bar.erase();
      if (level === "warning") printMessage(message);
    },
  });
  const printReport = async (report: PushReport): Promise<void> => {
    bar.erase();
    await print(formatReport(repo, report));
  };
  // Without a terminal, as in CI, there is no progress bar, so progress is logged instead.
  const logProgress = setInterval(() => {
    const { progress } = pusher;
    if (progress && !process.stderr.isTTY)
      printMessage(`${progress.done} of ${formatCount(progress.total, "file")} read`);
  }, LOG_PROGRESS_INTERVAL_MS);

  const work = async (): Promise<void> => {
    if (flags.rebuild || !flags.watch) {
      const report = await (flags.rebuild ? pusher.rebuild() : pusher.update());
      await printReport(report);
      if (report.refused.size > 0) {
        const outcome = flags.rebuild ? "The old index stays in use" : "Everything else is pushed";
        throw new InputError(
          `The cluster refused ${formatCount(report.refused.size, "file")}. ${outcome}; --exclude leaves a file out.`,
        );
      }
    }
    if (flags.watch) await pusher.watch((report) => void printReport(report));
  };
  try {
    await bar.showWhile(() => pusher.progress, work);
  } finally {
    clearInterval(logProgress);
    await pusher.close();
  }
}

function* formatReport(repo: string, report: PushReport): Generator<string> {
  const { sent, sentBytes, unchanged, deleted, skipped, refused } = report;
  const line = (text: string): string => `${printable(text)}\n`;
  for (const [path, reason] of skipped) yield line(`Skipped ${path}: ${reason}`);
  for (const [path, reason] of refused) yield line(`Refused ${path}: ${reason}`);
  const counts = `${unchanged} unchanged, ${deleted} deleted, ${skipped.size} skipped`;
  yield line(`${repo}: ${formatCount(sent, "file")} sent (${formatBytes(sentBytes)}), ${counts}.`);
}
