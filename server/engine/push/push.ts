import { once } from "node:events";
import fs from "node:fs";
import type { ClusterCredentials, ClusterSettings, FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { ClusterError } from "../../backends/cluster/cluster-error";
import { Connection } from "../../backends/cluster/connection";
import { checkRepoName } from "../../backends/cluster/names";
import { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { RepoIndex, type Sizing } from "../../backends/cluster/push/repo-index";
import { withRetries, type RetryPolicy } from "../../backends/cluster/retry";
import type { Log } from "../../platform/errors";
import type { FileChanges } from "../../platform/file-entry";
import { FolderTracker } from "../../workspace/folder-tracker";
import { ClusterSink, type PushReport } from "./cluster-sink";

interface PushOptions extends Sizing {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  root: string;
  repo: string;
  settings: FolderSettings;
  requestBytes: number;
  /** How often a request that the cluster turns away is repeated. */
  retries: number;
  log: Log;
}

const FIRST_WAIT_MILLISECONDS = 250;

/** A wrong address should not take a minute to show. */
const FIRST_CONTACT_RETRIES = 3;

/** Brings a repository on a cluster in step with a folder. One that is stopped at any point can be run again. */
export class Push {
  private readonly connection: Connection;
  private readonly index: RepoIndex;
  private readonly root: string;
  private readonly patience: RetryPolicy;
  private readonly closing = new AbortController();
  private sink?: ClusterSink;

  constructor(private readonly options: PushOptions) {
    checkRepoName(options.repo);
    this.root = fs.realpathSync.native(options.root);
    this.connection = new Connection(options.cluster, options.credentials);
    this.index = new RepoIndex(this.connection, options.repo, this.closing.signal);
    this.patience = {
      retries: options.retries,
      milliseconds: FIRST_WAIT_MILLISECONDS,
      onRetry: (error) => options.log("warning", `${error.message} Trying again.`),
    };
  }

  get progress(): Progress | undefined {
    return this.sink?.progress;
  }

  /** Sends what differs. */
  async update(): Promise<PushReport> {
    await this.firstContact(() => this.index.open(this.options));
    return this.follow(this.index.alias);
  }

  /** Fills a new index and puts it in the old one's place, unless the cluster refused a file. */
  async rebuild(): Promise<PushReport> {
    const next = await this.firstContact(() => this.index.openNext(this.options));
    const report = await this.follow(next);
    if (report.refused.size === 0) await this.patiently(() => this.index.swapTo(next));
    return report;
  }

  /** As `update`, and then for each change. Ends only with a fault that waiting cannot mend. */
  async watch(onReport: (report: PushReport) => void): Promise<void> {
    await this.firstContact(() => this.index.open(this.options));
    await this.follow(this.index.alias, onReport);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.connection.close();
  }

  private async follow(target: string, onReport?: (report: PushReport) => void): Promise<PushReport> {
    const { root, connection, patience } = this;
    const { repo, settings, requestBytes, log } = this.options;
    const bulk = { index: target, isAlias: target === this.index.alias, requestBytes, patience };
    const newWriter = (): BulkWriter => new BulkWriter(connection, { ...bulk, signal: this.closing.signal });
    const hashes = await this.patiently(() => this.index.hashesIn(target));
    const sink = (this.sink = new ClusterSink({ root, repo, settings, hashes, newWriter }));

    const failure = new AbortController();
    let isReporting = false;
    const apply = async (changes: FileChanges): Promise<void> => {
      try {
        // A folder that is missing, such as a disk that is not mounted, must not empty the repository.
        fs.opendirSync(root).closeSync();
        await sink.apply(changes);
        await this.patiently(() => this.index.refresh(target));
        if (isReporting) onReport?.(sink.takeReport());
      } catch (error) {
        // The tracker tries again for ever, which only a watch should.
        if (!onReport || (error instanceof ClusterError && error.kind === "lasting")) failure.abort(error);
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
    const retries = Math.min(this.patience.retries, FIRST_CONTACT_RETRIES);
    return withRetries({ milliseconds: FIRST_WAIT_MILLISECONDS, retries }, this.closing.signal, step);
  }

  private patiently<Result>(step: () => Promise<Result>): Promise<Result> {
    return withRetries(this.patience, this.closing.signal, step);
  }
}
