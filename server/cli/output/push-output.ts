// What the commands that write to a cluster print: reports on standard output, progress and warnings on standard error.
import type { Progress } from "../../../shared/status";
import type { PushReport } from "../../engine/push/cluster-sink";
import type { Log } from "../../platform/errors";
import { formatBytes, formatCount } from "../../platform/format";
import { ProgressBar } from "./progress-bar";
import { printable, type Terminal } from "./terminal";

const LOG_PROGRESS_INTERVAL_MS = 10_000;

export class PushOutput {
  readonly log: Log;
  private readonly bar: ProgressBar;

  constructor(private readonly terminal: Terminal) {
    this.bar = new ProgressBar(terminal);
    this.log = this.bar.log;
  }

  async print(lines: string[]): Promise<void> {
    this.bar.erase();
    await this.terminal.print(lines.map((line) => `${printable(line)}\n`));
  }

  async showProgress(task: { progress?: Progress }, work: () => Promise<void>): Promise<void> {
    // Without a terminal, as in CI, there is no progress bar, so progress is logged instead.
    const logProgress = setInterval(() => {
      const { progress } = task;
      if (progress && !this.terminal.traits.stderr.isTTY)
        this.terminal.printMessage(`${progress.done} of ${formatCount(progress.total, "file")} read`);
    }, LOG_PROGRESS_INTERVAL_MS);
    try {
      await this.bar.showWhile(() => task.progress, work);
    } finally {
      clearInterval(logProgress);
    }
  }
}

export function formatReport(repo: string, report: PushReport): string[] {
  const { sent, sentBytes, unchanged, deleted, skipped, refused } = report;
  const counts = `${unchanged} unchanged, ${deleted} deleted, ${skipped.size} skipped`;
  return [
    ...Array.from(skipped, ([path, reason]) => `Skipped ${path}: ${reason}`),
    ...Array.from(refused, ([path, reason]) => `Refused ${path}: ${reason}`),
    `${repo}: ${formatCount(sent, "file")} sent (${formatBytes(sentBytes)}), ${counts}.`,
  ];
}

export function formatMigrated(repo: string, count: number): string {
  return `${repo}: ${formatCount(count, "file")} migrated.`;
}
