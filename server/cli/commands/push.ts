import type { Analyzer } from "../../backends/cluster/names";
import { Push } from "../../engine/push/push";
import type { WriteOptions } from "../../engine/push/write-session";
import { resolveFolderSettings } from "../../engine/workspace-folders";
import { InputError } from "../../platform/errors";
import { formatCount } from "../../platform/format";
import { resolveFolders } from "../folders";
import { formatMigrated, formatReport, PushOutput } from "../output/push-output";
import type { Terminal } from "../output/terminal";
import { type SettingFlags, toSettings } from "../setting-flags";

export type Remote = Pick<WriteOptions, "cluster" | "credentials">;

export interface WriteFlags {
  requestSize: number;
  retries: number;
  analyzer?: Analyzer;
}

export interface PushFlags extends SettingFlags, WriteFlags {
  repo: string;
  watch?: boolean;
  rebuild?: boolean;
  shards?: number;
  replicas?: number;
}

export function toWriteOptions(remote: Remote, flags: WriteFlags, { log }: PushOutput): WriteOptions {
  return { ...remote, retries: flags.retries, requestBytes: flags.requestSize * 1024 ** 2, log };
}

export async function push(
  folder: string,
  remote: Remote,
  flags: PushFlags,
  terminal: Terminal,
): Promise<void> {
  const { repo, shards, replicas, analyzer } = flags;
  const output = new PushOutput(terminal);
  const [{ root }] = resolveFolders([folder], terminal);
  const pusher = new Push({
    ...toWriteOptions(remote, flags, output),
    root,
    repo,
    settings: resolveFolderSettings(root, toSettings(flags)),
    shards,
    replicas,
    analyzer,
    onMigrated: (count) => output.print([formatMigrated(repo, count)]),
  });

  const work = async (): Promise<void> => {
    if (flags.rebuild || !flags.watch) {
      const report = await (flags.rebuild ? pusher.rebuild() : pusher.update());
      await output.print(formatReport(repo, report));
      if (report.refused.size > 0) {
        const outcome = flags.rebuild ? "The old index stays in use" : "Everything else is pushed";
        throw new InputError(
          `The cluster refused ${formatCount(report.refused.size, "file")}. ${outcome}; --exclude leaves a file out.`,
        );
      }
    }
    if (flags.watch) await pusher.watch((report) => void output.print(formatReport(repo, report)));
  };
  try {
    await output.showProgress(pusher, work);
  } finally {
    await pusher.close();
  }
}
