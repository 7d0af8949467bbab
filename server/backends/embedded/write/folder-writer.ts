import { setImmediate as nextTurn } from "node:timers/promises";
import type { FolderSettings } from "../../../../shared/settings";
import type { FolderStatus, Progress } from "../../../../shared/status";
import { FolderLoader } from "../../../documents/loader";
import { isPassingSkip, SKIP_REASON } from "../../../documents/skip-reasons";
import { errorMessage, type Log } from "../../../platform/errors";
import type { FileChanges, FileEntry, FileStamps } from "../../../platform/file-entry";
import { sumBy } from "../../../platform/sum";
import { TaskQueue } from "../../../platform/task-queue";
import { compareStrings } from "../../../query/order";
import type { BuilderPool } from "../build/builder-pool";
import { DamagedIndexError } from "../format/container";
import type { PublishedSegment } from "../format/segment";
import { IndexDirectory } from "../store/directory";
import { formatRules } from "../store/slots";
import { BuildScheduler } from "./build-scheduler";
import { DocumentBacklog } from "./document-backlog";
import { feedAll } from "./document-batches";
import { planMerge, planOptimize } from "./merge-policy";
import { SegmentSet } from "./segment-set";
import { describeDamage, loadSegments, Storage } from "./storage";
import type { WriterSegment } from "./writer-segment";

/** Edits are searchable at once. Merging and committing wait this long, to handle several edits together. */
const MAINTENANCE_DELAY_MS = 250;
const MAX_INSPECTED_FILES = 32;

/**
 * "files": search results may differ. "segments": the same files are in other segments. "status": only statistics
 * changed.
 */
export type Change = "files" | "segments" | "status";

interface WriterOptions {
  root: string;
  indexPath: string;
  /** The index home, if a new index may start from another there. */
  seedHome?: string;
  settings: FolderSettings;
  pool: BuilderPool;
  log: Log;
  onChange: (what: Change) => void;
  /** Called when files were dropped from the index and must be applied again. */
  onLoss(): void;
  /** Called for each file that was skipped because another program holds it. */
  onHeld?(path: string): void;
}

/**
 * The index writer for one folder: applies file changes, merges segments and commits. It runs on the indexer thread.
 */
export class FolderWriter {
  readonly segmentSet = new SegmentSet();
  /** Of the files that are indexed or in the backlog. */
  readonly stamps: FileStamps;
  readonly backlog: DocumentBacklog;
  private readonly directory: IndexDirectory;
  private readonly storage: Storage;
  private readonly scheduler: BuildScheduler;
  /** Serializes merges and rebuilds, since both replace segments. */
  private readonly replacing = new TaskQueue();
  private readonly closing = new AbortController();
  private maintenanceTimer?: NodeJS.Timeout;
  private settings: FolderSettings;

  constructor(private readonly options: WriterOptions) {
    const { root, log, onChange } = options;
    this.settings = options.settings;
    this.directory = new IndexDirectory(options.indexPath);
    this.storage = new Storage({
      directory: this.directory,
      root,
      getRules: () => formatRules(this.settings),
      segments: this.segmentSet.segments,
      log,
      listDocuments: () => this.listDocuments(),
      onSegmentSaved: () => onChange("segments"),
      onWritingChange: () => onChange("status"),
    });
    this.scheduler = new BuildScheduler(root, options.pool, this.storage, () => onChange("status"));
    this.backlog = new DocumentBacklog({
      index: (signal) => this.indexBacklog(signal),
      onFailure: (error) => log("info", `Indexing documents failed; trying again: ${errorMessage(error)}`),
      onDrained: () => {
        this.storage.noteUnusedTexts();
        this.noteChange("status");
      },
    });
    this.stamps = this.backlog.joinStamps(this.segmentSet);
  }

  get progress(): Progress | undefined {
    return this.scheduler.progress ?? this.backlog.progress;
  }

  /** Calls `onLoaded` as soon as the stored index is searchable. */
  async open(onLoaded: (segments: WriterSegment[]) => void): Promise<void> {
    await this.storage.acquireLock();
    if (this.options.seedHome !== undefined) await this.storage.seed(this.options.seedHome);
    const segments = loadSegments(this.directory, this.options.log);
    onLoaded(segments);
    for (const segment of segments) this.segmentSet.add(segment);
    this.configure(this.settings);
    this.noteChange();
  }

  /** Checks every checksum, and discards the damaged segments. A search checks only the pages that it reads. */
  verify(): void {
    for (const segment of this.segmentSet.segments) {
      try {
        segment.verify();
      } catch (error) {
        this.discard(segment.id, errorMessage(error));
      }
    }
  }

  /**
   * Marks as stale the files that the settings would decode differently, and those skipped for a possibly transient
   * reason. The backlog is dropped, so a crawl must follow.
   */
  configure(settings: FolderSettings): void {
    const hasNewRules = formatRules(settings) !== formatRules(this.settings);
    this.settings = settings;
    if (hasNewRules) this.noteChange("status");
    this.backlog.clear();
    this.markStale();
  }

  /** Resolves once the text files are searchable. The documents join the backlog. */
  async apply({ changed, removed }: FileChanges): Promise<void> {
    const { settings } = this;
    const { texts, documents } = this.separateDocuments(changed);
    // A changed document leaves the index at once, or a search would have to wait for its new text.
    const outdated = [...removed, ...documents.map(({ path }) => path)];
    for (const path of outdated) this.remove(path);
    this.backlog.add(documents);
    if (outdated.length > 0) this.noteChange();
    try {
      await this.scheduler.index(
        texts,
        { settings, signal: this.closing.signal, isMaintenance: false },
        (segment, batch) => {
          this.addSegment(segment, batch);
          if (settings !== this.settings) this.markStale();
        },
      );
    } finally {
      this.backlog.start();
    }
  }

  /** Indexes every file again. The old segments stay searchable until all the new ones are built. */
  rebuild(cancelled: AbortSignal): Promise<void> {
    return this.replace(async () => {
      const signal = AbortSignal.any([cancelled, this.closing.signal]);
      const old = [...this.segmentSet.segments];
      const entries = this.segmentSet.entries().sort((left, right) => compareStrings(left.path, right.path));
      const outputs: WriterSegment[] = [];
      try {
        signal.throwIfAborted();
        const { settings } = this;
        const loader = this.createLoader();
        const { texts, documents } = this.separateDocuments(entries);
        const keep = (segment: WriterSegment): void => void outputs.push(segment);
        await this.scheduler.index(texts, { settings, signal, isMaintenance: true }, keep);
        await this.scheduler.indexDocuments(feedAll(documents), { settings, signal, loader }, keep);
        // A small build never yields to the event loop, so a cancellation message may still be queued.
        await nextTurn();
        signal.throwIfAborted();
        this.segmentSet.replace(old, outputs);
      } finally {
        for (const output of outputs) {
          this.storage.release(output);
          if (!this.segmentSet.segments.has(output)) output.close();
        }
        this.storage.noteUnusedTexts();
        this.noteChange();
        await this.commit();
      }
    });
  }

  async optimize(): Promise<void> {
    await this.replace(() =>
      Promise.all(planOptimize([...this.segmentSet.segments]).map((segments) => this.merge(segments))),
    );
    await this.commit();
  }

  /** Runs the merges that are due, and commits. Never rejects: an unmerged index is still searchable. */
  async mergeAndCommit(): Promise<void> {
    await this.commit();
    await this.replace(async () => {
      for (const segment of [...this.segmentSet.segments].filter(({ live }) => live.cost === 0)) {
        this.segmentSet.drop(segment);
        this.options.onChange("segments");
      }
      for (let due; !this.closing.signal.aborted && (due = planMerge([...this.segmentSet.segments]));)
        await this.merge(due);
    }).catch((error: unknown) =>
      this.options.log("info", `Merging the index failed: ${errorMessage(error)}`),
    );
    await this.commit();
  }

  commit(): Promise<void> {
    return this.storage.commit();
  }

  /** Stores what `format` makes of the last commit's manifest, if this process writes the index. */
  saveCheckpoint(format: (manifest: string) => Uint8Array): Promise<void> {
    return this.storage.saveCheckpoint(format);
  }

  clear(): Promise<void> {
    return this.replace(() =>
      this.storage.erase(() => {
        for (const segment of this.segmentSet.segments) this.segmentSet.drop(segment);
        this.backlog.clear();
        this.noteChange();
        this.options.onLoss();
      }),
    );
  }

  discard(segmentId: string, cause: string): void {
    const segment = [...this.segmentSet.segments].find(({ id }) => id === segmentId);
    if (!segment) return;
    this.options.log("info", describeDamage(this.directory.segmentPath(segmentId), cause));
    this.segmentSet.drop(segment);
    this.noteChange();
    this.options.onLoss();
  }

  published(segments: Iterable<WriterSegment> = this.segmentSet.segments): PublishedSegment[] {
    return Array.from(segments, (segment) => ({
      id: segment.id,
      location: segment.unsavedBytes() ?? this.directory.segmentPath(segment.id),
      deleted: [...segment.deleted],
    }));
  }

  stats(): Omit<FolderStatus, "uri" | "watching"> {
    const segments = [...this.segmentSet.segments];
    return {
      files: sumBy(segments, ({ live }) => live.files),
      skipped: sumBy(segments, ({ live }) => live.skipped),
      textBytes: sumBy(segments, ({ live }) => live.textBytes),
      indexBytes: sumBy(segments, ({ size }) => size),
      segments: this.segmentSet.segments.size,
      indexPath: this.options.indexPath,
      storage: this.storage.isWriting ? "disk" : "memory",
    };
  }

  /** Aborts running builds and merges. */
  interrupt(): void {
    this.closing.abort();
    this.backlog.stop();
  }

  async close(): Promise<void> {
    this.interrupt();
    await this.backlog.settled();
    // A search of named files, or another process, may have cached the text of a file that is not in this index.
    this.storage.noteUnusedTexts();
    await this.replacing.run(() => this.commit());
    clearTimeout(this.maintenanceTimer);
    await this.storage.close();
    for (const segment of this.segmentSet.segments) segment.close();
  }

  private createLoader(): FolderLoader {
    return new FolderLoader(this.options.root, this.settings, this.directory.texts.locate);
  }

  private markStale(): void {
    const loader = this.createLoader();
    this.segmentSet.markStale(
      (path, decoding) =>
        isPassingSkip(decoding) || decoding.setting !== loader.describeSetting(path, decoding.encoding),
    );
  }

  private separateDocuments(entries: FileEntry[]): Record<"texts" | "documents", FileEntry[]> {
    const loader = this.createLoader();
    // A saved CSV file named .xls is a text. Looking into each of many files would hold up the other texts.
    const isDocument = (path: string): boolean =>
      entries.length <= MAX_INSPECTED_FILES ? loader.needsExtraction(path) : loader.mayNeedExtraction(path);
    const [texts, documents]: FileEntry[][] = [[], []];
    for (const entry of entries) (isDocument(entry.path) ? documents : texts).push(entry);
    return { texts, documents };
  }

  private indexBacklog(signal: AbortSignal): Promise<void> {
    const { backlog, settings } = this;
    return this.scheduler.indexDocuments(
      backlog,
      { settings, signal, loader: this.createLoader() },
      (segment, batch) => this.addSegment(segment, backlog.finish(segment, batch)),
    );
  }

  private addSegment(segment: WriterSegment, batch: FileEntry[]): void {
    for (const { path } of batch) this.remove(path);
    this.segmentSet.add(segment);
    segment.forEachLive((path, docId) => {
      if (segment.files.decoding(docId).skipped === SKIP_REASON.held) this.options.onHeld?.(path);
    });
    this.storage.release(segment);
    this.noteChange();
    // A long build commits as it goes, so that it can resume.
    if (segment.source.kind === "file") void this.commit();
  }

  private remove(path: string): void {
    if (this.segmentSet.findDecoding(path)?.format !== undefined) this.storage.noteUnusedTexts();
    this.segmentSet.remove(path);
    this.backlog.remove(path);
  }

  /** The paths whose extracted texts are worth keeping. */
  private listDocuments(): string[] {
    const paths = this.backlog.listPaths();
    this.segmentSet.forEachDecoding((path, { format }) => {
      if (format !== undefined) paths.push(path);
    });
    return paths;
  }

  /** Queues a task that replaces segments. Its errors are ignored once the writer is closing. */
  private replace(task: () => Promise<unknown>): Promise<void> {
    const { signal } = this.closing;
    return this.replacing.run(async () => {
      try {
        signal.throwIfAborted();
        await task();
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    });
  }

  private async merge(segments: WriterSegment[]): Promise<void> {
    try {
      const output = await this.scheduler.merge(segments, this.closing.signal);
      this.segmentSet.replace(segments, [output]);
      this.storage.release(output);
      this.noteChange("segments");
    } catch (error) {
      if (!(error instanceof DamagedIndexError)) throw error;
      this.discard(error.segmentId, error.message);
    }
  }

  private noteChange(what: Change = "files"): void {
    this.options.onChange(what);
    if (this.closing.signal.aborted) return;
    this.maintenanceTimer ??= setTimeout(() => {
      this.maintenanceTimer = undefined;
      void this.mergeAndCommit();
    }, MAINTENANCE_DELAY_MS);
  }
}
