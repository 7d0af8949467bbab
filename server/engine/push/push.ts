import { once } from "node:events";
import fs from "node:fs";
import type { ClusterCredentials, ClusterSettings, FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { Connection } from "../../backends/cluster/connection";
import { ClusterError, type RetryPolicy, withRetries } from "../../backends/cluster/errors";
import { checkRepoName } from "../../backends/cluster/names";
import { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { RepoIndex, type ShardSettings } from "../../backends/cluster/push/repo-index";
import type { Log } from "../../platform/errors";
import type { FileChanges } from "../../platform/file-entry";
import { FolderTracker } from "../../workspace/folder-tracker";
import { ClusterSink, type PushReport } from "./cluster-sink";

interface PushOptions extends ShardSettings {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  root: string;
  repo: string;
  settings: FolderSettings;
  requestBytes: number;
  /** How many times a failed request is retried. */
  retries: number;
  log: Log;
}

const INITIAL_BACKOFF_MS = 250;

/** Few, so that a wrong address does not take a minute to report. */
const FIRST_CONTACT_RETRIES = 3;

/** Syncs a repository on a cluster with a folder. A push that is interrupted at any point can be run again. */
export class Push {
  private readonly connection: Connection;
  private readonly index: RepoIndex;
  private readonly root: string;
  private readonly retryPolicy: RetryPolicy;
  private readonly closing = new AbortController();
  private sink?: ClusterSink;

  constructor(private readonly options: PushOptions) {
    checkRepoName(options.repo);
    this.root = fs.realpathSync.native(options.root);
    this.connection = new Connection(options.cluster, options.credentials);
    this.index = new RepoIndex(this.connection, options.repo, this.closing.signal);
    this.retryPolicy = {
      retries: options.retries,
      initialBackoffMs: INITIAL_BACKOFF_MS,
      onRetry: (error) => options.log("warning", `${error.message} Trying again.`),
    };
  }

  get progress(): Progress | undefined {
    return this.sink?.progress;
  }

  /** Sends only what differs from the cluster's copy. */
  async update(): Promise<PushReport> {
    await this.firstContact(() => this.index.open(this.options));
    return this.sync(this.index.alias);
  }

  /** Fills a new index and swaps it in, unless the cluster refused a file. */
  async rebuild(): Promise<PushReport> {
    const next = await this.firstContact(() => this.index.openNext(this.options));
    const report = await this.sync(next);
    if (report.refused.size === 0) await this.retry(() => this.index.swapTo(next));
    return report;
  }

  /** Like `update`, then pushes each further change. Ends only on a permanent error. */
  async watch(onReport: (report: PushReport) => void): Promise<void> {
    await this.firstContact(() => this.index.open(this.options));
    await this.sync(this.index.alias, onReport);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.connection.close();
  }

  /** Syncs the index or alias `target` with the folder: once, or continuously if `onReport` is given. */
  private async sync(target: string, onReport?: (report: PushReport) => void): Promise<PushReport> {
    const { root, connection, retryPolicy } = this;
    const { repo, settings, requestBytes, log } = this.options;
    const bulk = { index: target, isAlias: target === this.index.alias, requestBytes, retryPolicy };
    const createWriter = (): BulkWriter =>
      new BulkWriter(connection, { ...bulk, signal: this.closing.signal });
    const hashes = await this.retry(() => this.index.fetchHashes(target));
    const sink = (this.sink = new ClusterSink({ root, repo, settings, hashes, createWriter }));

    const failure = new AbortController();
    let isReporting = false;
    const apply = async (changes: FileChanges): Promise<void> => {
      try {
        // Throws if the folder is missing, as on an unmounted disk: that must not empty the repository.
        fs.opendirSync(root).closeSync();
        await sink.apply(changes);
        await this.retry(() => this.index.refresh(target));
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

  private firstContact<Result>(step: () => Promise<Result>): Promise<Result> {
    const retries = Math.min(this.retryPolicy.retries, FIRST_CONTACT_RETRIES);
    return withRetries({ initialBackoffMs: INITIAL_BACKOFF_MS, retries }, this.closing.signal, step);
  }

  private retry<Result>(step: () => Promise<Result>): Promise<Result> {
    return withRetries(this.retryPolicy, this.closing.signal, step);
  }
}
