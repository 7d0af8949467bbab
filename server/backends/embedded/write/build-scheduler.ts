import type { FolderSettings } from "../../../../shared/settings";
import type { Progress } from "../../../../shared/status";
import type { FolderLoader } from "../../../documents/loader";
import { errorMessage } from "../../../platform/errors";
import type { FileEntry } from "../../../platform/file-entry";
import { release } from "../../../platform/releasable";
import { compareStrings } from "../../../query/order";
import { NoThreadError, type BuilderPool } from "../build/builder-pool";
import { runJob, type Job } from "../build/job";
import { type DocumentFeed, extractInBatches, measureBatch } from "./document-batches";
import { batchCost, planBatches, MAX_INLINE_COST } from "./merge-policy";
import type { Storage } from "./storage";
import { WriterSegment } from "./writer-segment";

/** Lower for merges and rebuilds: on this thread they delay the next saved file and cannot be cancelled. */
const MAX_INLINE_MAINTENANCE_COST = MAX_INLINE_COST / 4;

type OnSegment = (segment: WriterSegment, batch: FileEntry[]) => void;

const ignoreProgress = (): void => undefined;
const runInline = async (job: Job): Promise<WriterSegment> =>
  WriterSegment.fromBytes(await runJob(job, ignoreProgress));

/**
 * Schedules one folder's builds and merges. Small ones run inline and stay in memory; large ones run on builder
 * threads and are written to disk.
 */
export class BuildScheduler {
  private readonly builds = new Set<Progress>();

  constructor(
    private readonly root: string,
    private readonly pool: BuilderPool,
    private readonly storage: Storage,
    private readonly onProgress: () => void,
  ) {}

  get progress(): Progress | undefined {
    return [...this.builds].at(-1);
  }

  /** Indexes the files. Calls `onSegment` with each finished segment and the entries that went into it. */
  async index(
    entries: FileEntry[],
    {
      settings,
      signal,
      isMaintenance,
    }: { settings: FolderSettings; signal: AbortSignal; isMaintenance: boolean },
    onSegment: OnSegment,
  ): Promise<void> {
    if (entries.length === 0) return;
    const toJob = (batch: FileEntry[]): Job => ({ kind: "index", root: this.root, entries: batch, settings });
    if (batchCost(entries) <= (isMaintenance ? MAX_INLINE_MAINTENANCE_COST : MAX_INLINE_COST)) {
      await indexWithBisection(entries, (batch) => runInline(toJob(batch)), signal, onSegment);
      return;
    }
    const progress = { done: 0, total: entries.length };
    const advance = (files: number): void => {
      progress.done = Math.min(progress.total, progress.done + files);
      this.onProgress();
    };
    const build = (batch: FileEntry[]): Promise<WriterSegment> =>
      this.runOnThread(toJob(batch), signal, advance);
    this.builds.add(progress);
    advance(0);
    const outcomes = await Promise.allSettled(
      planBatches(entries, this.pool.size).map((batch) =>
        indexWithBisection(batch, build, signal, onSegment),
      ),
    );
    this.builds.delete(progress);
    this.onProgress();
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  /** Like `index`, for files whose text has to be extracted first. */
  indexDocuments(
    feed: DocumentFeed,
    { settings, signal, loader }: { settings: FolderSettings; signal: AbortSignal; loader: FolderLoader },
    onSegment: OnSegment,
  ): Promise<void> {
    return extractInBatches(feed, loader, signal, (texts) => {
      const isSmall = measureBatch(texts) <= MAX_INLINE_MAINTENANCE_COST;
      const build = (entries: FileEntry[]): Promise<WriterSegment> => {
        const extracted = entries.map((entry) => texts.get(entry));
        const job: Job = { kind: "index", root: this.root, entries, settings, extracted };
        return isSmall ? runInline(job) : this.runOnThread(job, signal, ignoreProgress);
      };
      const entries = [...texts.keys()].sort((left, right) => compareStrings(left.path, right.path));
      return indexWithBisection(entries, build, signal, onSegment);
    });
  }

  async merge(segments: WriterSegment[], signal: AbortSignal): Promise<WriterSegment> {
    const job: Job = {
      kind: "merge",
      inputs: segments.map(({ id, source, deleted }) => ({ id, source, deleted: [...deleted] })),
    };
    const cost = segments.reduce((sum, segment) => sum + segment.totalCost, 0);
    return cost <= MAX_INLINE_MAINTENANCE_COST
      ? runInline(job)
      : this.runOnThread(job, signal, ignoreProgress);
  }

  private async runOnThread(
    job: Job,
    signal: AbortSignal,
    onProgress: (files: number) => void,
  ): Promise<WriterSegment> {
    const bytes = await this.pool.run(job, signal, onProgress);
    const segment = WriterSegment.fromBytes(bytes);
    await this.storage.reserve(segment);
    if (segment.source.kind === "file") release(bytes);
    return segment;
  }
}

/** Bisects a failing batch to isolate the file that causes the failure, and records that file as skipped. */
async function indexWithBisection(
  batch: FileEntry[],
  build: (batch: FileEntry[]) => Promise<WriterSegment>,
  signal: AbortSignal,
  onSegment: OnSegment,
): Promise<void> {
  let segment: WriterSegment;
  try {
    segment = await build(batch);
  } catch (error) {
    if (signal.aborted || error instanceof NoThreadError) throw error;
    if (batch.length > 1) {
      const middle = batch.length >> 1;
      await indexWithBisection(batch.slice(0, middle), build, signal, onSegment);
      return indexWithBisection(batch.slice(middle), build, signal, onSegment);
    }
    segment = await runInline({
      kind: "skip",
      entry: batch[0],
      reason: `could not be indexed: ${errorMessage(error)}`,
    });
  }
  onSegment(segment, batch);
}
