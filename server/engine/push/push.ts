import { once } from "node:events";
import fs from "node:fs";
import type { FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { ClusterError } from "../../backends/cluster/errors";
import { checkRepoName } from "../../backends/cluster/names";
import type { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { type IndexSettings, RepoIndex, type Target } from "../../backends/cluster/push/repo-index";
import { stopExtractors } from "../../documents/loader";
import type { FileChanges } from "../../platform/file-entry";
import { FolderTracker } from "../../workspace/folder-tracker";
import { ClusterSink, type PushReport } from "./cluster-sink";
import { Migration } from "./migration";
import { type WriteOptions, WriteSession } from "./write-session";

interface PushOptions extends WriteOptions, IndexSettings {
  root: string;
  repo: string;
  settings: FolderSettings;
  /** Called once the repository's index has been migrated, with its number of files. */
  onMigrated?: (count: number) => Promise<void>;
}

/** Syncs a repository on a cluster with a folder. A push that is interrupted at any point can be run again. */
export class Push {
  private readonly session: WriteSession;
  private readonly index: RepoIndex;
  private readonly root: string;
  private migration?: Migration;
  private sink?: ClusterSink;

  constructor(private readonly options: PushOptions) {
    checkRepoName(options.repo);
    this.root = fs.realpathSync.native(options.root);
    this.session = new WriteSession(options);
    this.index = new RepoIndex(this.session.connection, options.repo, this.session.signal);
  }

  get progress(): Progress | undefined {
    return this.migration?.progress ?? this.sink?.progress;
  }

  /** Sends only what differs from the cluster's copy. */
  async update(): Promise<PushReport> {
    return this.sync(await this.open());
  }

  /** Fills a new index and swaps it in, unless the cluster refused a file. */
  async rebuild(): Promise<PushReport> {
    const next = await this.session.firstContact(() => this.index.openNext(this.options));
    const report = await this.sync(next);
    if (report.refused.size === 0) await this.session.retry(() => this.index.swapTo(next.name));
    return report;
  }

  /** Like `update`, then pushes each further change. Ends only on a permanent error. */
  async watch(onReport: (report: PushReport) => void): Promise<void> {
    await this.sync(await this.open(), onReport);
  }

  async close(): Promise<void> {
    await Promise.all([this.session.close(), stopExtractors()]);
  }

  /** An outdated index is migrated from its own texts, not from the folder, so that unchanged files keep their times. */
  private async open(): Promise<Target> {
    this.migration = new Migration(this.session, this.options.repo, this.options.analyzer);
    const count = await this.migration.run();
    this.migration = undefined;
    if (count !== undefined) await this.options.onMigrated?.(count);
    return this.session.firstContact(() => this.index.open(this.options));
  }

  /** Syncs an index with the folder: once, or continuously if `onReport` is given. */
  private async sync(
    { name: target, analyzer }: Target,
    onReport?: (report: PushReport) => void,
  ): Promise<PushReport> {
    const { root, session } = this;
    const { repo, settings, log } = this.options;
    const createWriter = (): BulkWriter =>
      session.createWriter({ index: target, isAlias: target === this.index.alias });
    const refresh = (): Promise<void> => session.retry(() => this.index.refresh(target));
    const hashes = await session.retry(() => this.index.fetchHashes(target));
    const sink = (this.sink = new ClusterSink({
      root,
      repo,
      settings,
      analyzer,
      hashes,
      createWriter,
      refresh,
    }));

    const failure = new AbortController();
    let isReporting = false;
    const apply = async (changes: FileChanges): Promise<void> => {
      try {
        // Throws if the folder is missing, as on an unmounted disk: that must not empty the repository.
        fs.opendirSync(root).closeSync();
        await sink.apply(changes);
        if (isReporting) onReport?.(sink.takeReport());
      } catch (error) {
        // The tracker retries a thrown error forever, which is right only in watch mode.
        if (!onReport || (error instanceof ClusterError && error.kind === "permanent")) failure.abort(error);
        else throw error;
      }
    };
    const failed = once(failure.signal, "abort");
    const tracker = new FolderTracker({
      root,
      settings,
      confineLinks: true,
      watch: onReport !== undefined,
      sink: { stamps: sink.stamps, apply },
      log,
    });
    try {
      tracker.start();
      await Promise.race([tracker.settled(), failed]);
      failure.signal.throwIfAborted();
      const report = sink.takeReport();
      for (const [path, reason] of tracker.skipped) report.skipped.set(path, reason);
      if (!onReport) return report;
      onReport(report);
      isReporting = true;
      await failed;
      throw failure.signal.reason;
    } finally {
      await tracker.close();
    }
  }
}
