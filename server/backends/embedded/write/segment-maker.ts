import type { FolderSettings } from "../../../../shared/settings";
import type { Progress } from "../../../../shared/status";
import { errorMessage } from "../../../platform/errors";
import type { FileEntry } from "../../../platform/file-entry";
import { NoThreadError, type BuilderPool } from "../build/builder-pool";
import { runJob, type Job } from "../build/job";
import { HeldSegment } from "./held-segment";
import { costOfEntries, planBatches, SMALL_WORK } from "./plans";
import type { Storage } from "./storage";

/** Upkeep on this thread holds up the next saved file, and cannot be cancelled, so only the least stays here. */
const SMALL_UPKEEP = SMALL_WORK / 16;

type Take = (segment: HeldSegment, batch: FileEntry[]) => void;

const unreported = (): void => undefined;
const here = async (job: Job): Promise<HeldSegment> => HeldSegment.of(await runJob(job, unreported));

/** Makes one folder's segments: small ones here and in memory, large ones on builder threads and on disk. */
export class SegmentMaker {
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

  /** Reads the files, and hands over each segment as it is done, with the entries that went into it. */
  async index(
    entries: FileEntry[],
    { settings, signal, isUpkeep }: { settings: FolderSettings; signal: AbortSignal; isUpkeep: boolean },
    take: Take,
  ): Promise<void> {
    if (entries.length === 0) return;
    const jobOf = (batch: FileEntry[]): Job => ({ kind: "index", root: this.root, entries: batch, settings });
    if (costOfEntries(entries) <= (isUpkeep ? SMALL_UPKEEP : SMALL_WORK)) {
      await indexAroundFaults(entries, (batch) => here(jobOf(batch)), signal, take);
      return;
    }
    const progress = { done: 0, total: entries.length };
    const advance = (files: number): void => {
      progress.done = Math.min(progress.total, progress.done + files);
      this.onProgress();
    };
    const build = (batch: FileEntry[]): Promise<HeldSegment> => this.onThread(jobOf(batch), signal, advance);
    this.builds.add(progress);
    advance(0);
    const outcomes = await Promise.allSettled(
      planBatches(entries, this.pool.size).map((batch) => indexAroundFaults(batch, build, signal, take)),
    );
    this.builds.delete(progress);
    this.onProgress();
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  async merge(segments: HeldSegment[], signal: AbortSignal): Promise<HeldSegment> {
    const job: Job = {
      kind: "merge",
      inputs: segments.map(({ id, source, deleted }) => ({ id, source, deleted: [...deleted] })),
    };
    const cost = segments.reduce((sum, segment) => sum + segment.totalCost, 0);
    return cost <= SMALL_UPKEEP ? here(job) : this.onThread(job, signal, unreported);
  }

  private async onThread(
    job: Job,
    signal: AbortSignal,
    onProgress: (files: number) => void,
  ): Promise<HeldSegment> {
    const segment = HeldSegment.of(await this.pool.run(job, signal, onProgress));
    await this.storage.reserve(segment);
    return segment;
  }
}

/** A batch that fails is halved until the file at fault stands alone. That file is then listed as skipped. */
async function indexAroundFaults(
  batch: FileEntry[],
  build: (batch: FileEntry[]) => Promise<HeldSegment>,
  signal: AbortSignal,
  take: Take,
): Promise<void> {
  let segment: HeldSegment;
  try {
    segment = await build(batch);
  } catch (error) {
    if (signal.aborted || error instanceof NoThreadError) throw error;
    if (batch.length > 1) {
      const middle = batch.length >> 1;
      await indexAroundFaults(batch.slice(0, middle), build, signal, take);
      return indexAroundFaults(batch.slice(middle), build, signal, take);
    }
    segment = await here({
      kind: "skip",
      entry: batch[0],
      reason: `could not be indexed: ${errorMessage(error)}`,
    });
  }
  take(segment, batch);
}
