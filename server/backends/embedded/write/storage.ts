import { errorCode, errorMessage, type Log } from "../../../platform/errors";
import { isBusy, mayBeHeld } from "../../../platform/held-files";
import { TaskQueue } from "../../../platform/task-queue";
import { openSource } from "../format/container";
import { formatManifest, type IndexDirectory, parseManifest } from "../store/directory";
import { tryLock, type Lock } from "../store/lock";
import { indexInUseError } from "../store/removal";
import { seedSlot } from "../store/slots";
import { WriterSegment } from "./writer-segment";

const MIN_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 30_000;
const ERROR_DESCRIPTIONS: Partial<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the system's limit on a file's size is reached",
  EROFS: "the disk is read-only",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOTDIR: "a file stands where a folder should be",
};

function describeWriteError(error: unknown): string {
  // A rename follows a successful write in the same folder, so its failure is not a lack of permission.
  const isHeld = isBusy(error) || (mayBeHeld(error) && (error as NodeJS.ErrnoException).syscall === "rename");
  if (isHeld) return "another program holds one of its files";
  return ERROR_DESCRIPTIONS[errorCode(error) ?? ""] ?? errorMessage(error);
}

interface StorageOptions {
  directory: IndexDirectory;
  root: string;
  getRules(): string | undefined;
  /** The segments in use. The set may change during any await. */
  segments: ReadonlySet<WriterSegment>;
  /** The documents whose extracted texts are in use. */
  listDocuments(): string[];
  log: Log;
  /** A segment has moved from memory to its file. */
  onSegmentSaved(): void;
  onWritingChange(): void;
}

/**
 * Writes segments and commits while this process has the write lock and the disk accepts writes; otherwise it retries
 * with backoff. Searching never depends on it: a segment that cannot be written stays in memory, and files missing
 * from the last commit are indexed again at the next start.
 */
export class Storage {
  /** Segments that are written but not yet in use. A commit must not delete their files. */
  private readonly reserved = new Set<WriterSegment>();
  private readonly writes = new TaskQueue();
  private lock?: Lock;
  private retryTimer?: NodeJS.Timeout;
  private backoffMs = MIN_BACKOFF_MS;
  private isFailing = false;
  private isClosed = false;
  private mayHaveUnusedTexts = false;
  /** The manifest as of the last commit. */
  private committed?: string;

  constructor(private readonly options: StorageOptions) {}

  get isWriting(): boolean {
    return this.lock !== undefined && !this.isFailing;
  }

  /** Takes the write lock, if it is free. */
  acquireLock(): Promise<void> {
    return this.asWriter(() => this.options.directory.markUsed());
  }

  /** If nothing is stored yet, starts from an index of the same folder under other rules. */
  seed(home: string): Promise<void> {
    const { directory, root } = this.options;
    return this.asWriter(() => seedSlot(directory, home, { root, rules: this.options.getRules() }));
  }

  /** Writes a new segment to disk to free its memory. Call `release` once it is in use or discarded. */
  reserve(segment: WriterSegment): Promise<void> {
    this.reserved.add(segment);
    return this.asWriter(() => this.write(segment));
  }

  release(segment: WriterSegment): void {
    this.reserved.delete(segment);
  }

  /** Has the next commit delete the extracted texts that are no longer in use. */
  noteUnusedTexts(): void {
    this.mayHaveUnusedTexts = true;
  }

  /** Writes any unsaved segments and the manifest, then deletes unused files. */
  commit(): Promise<void> {
    const { directory, root, segments, log } = this.options;
    const needed = (): WriterSegment[] => [...segments, ...this.reserved];
    return this.asWriter(async () => {
      const stored = directory.readManifest();
      if (this.committed !== undefined && stored !== this.committed)
        log("info", `The manifest in ${directory.path} is missing or damaged. Writing it again.`);
      this.committed = undefined;
      // A merge may finish during a write, and the manifest must then list its output instead of its inputs.
      for (let segment; (segment = needed().find(({ id }) => !directory.has(id)));) await this.write(segment);
      const listed = Array.from(segments, ({ id, deleted }) => ({ id, deleted: [...deleted] }));
      const manifest = formatManifest({ root, rules: this.options.getRules(), segments: listed });
      if (manifest !== stored) await directory.writeManifest(manifest);
      this.committed = manifest;
      await directory.deleteUnusedFiles([...listed, ...needed()].map(({ id }) => id));
      if (this.mayHaveUnusedTexts) await this.deleteUnusedTexts();
      if (this.isFailing) log("info", `The index is being saved to ${directory.path} again.`);
      this.isFailing = false;
      this.backoffMs = MIN_BACKOFF_MS;
    });
  }

  saveCheckpoint(format: (manifest: string) => Uint8Array): Promise<void> {
    return this.asWriter(async () => {
      // Without one, the next command only takes longer.
      if (this.committed !== undefined)
        await this.options.directory.writeCheckpoint(format(this.committed)).catch(() => undefined);
    });
  }

  /** Removes the stored files, and calls `onErased` before anything can be written again. */
  async erase(onErased: () => void): Promise<void> {
    await this.acquireLock();
    if (!this.lock) throw indexInUseError(this.options.directory.path);
    await this.writes.run(async () => {
      this.committed = undefined;
      await this.options.directory.deleteAll();
      onErased();
    });
  }

  close(): Promise<void> {
    return this.writes.run(async () => {
      this.isClosed = true;
      clearTimeout(this.retryTimer);
      this.options.directory.markUsed();
      await this.lock?.release();
      this.lock = undefined;
    });
  }

  private async deleteUnusedTexts(): Promise<void> {
    this.mayHaveUnusedTexts = false;
    const isDone = await this.options.directory.deleteUnusedTexts(() => this.options.listDocuments());
    if (!isDone) this.noteUnusedTexts();
  }

  /**
   * Also restores a segment whose file was deleted by an earlier writer or the user, from the descriptor still open
   * here.
   */
  private async write(segment: WriterSegment): Promise<void> {
    const { directory, log } = this.options;
    const path = directory.segmentPath(segment.id);
    if (directory.has(segment.id)) return;
    await directory.writeSegment(segment.id, segment.bytes());
    if (segment.source.kind === "file") log("info", `The index file ${path} was missing. Wrote it again.`);
    else if (!segment.isClosed) {
      segment.source = openSource(path);
      this.options.onSegmentSaved();
    }
  }

  /** Queues the task, and runs it only if this process has the write lock or can take it. Never rejects. */
  private asWriter(task: () => void | Promise<void>): Promise<void> {
    return this.writes.run(async () => {
      if (this.isClosed) return;
      const { isWriting: wasWriting } = this;
      try {
        this.lock ??= await tryLock(this.options.directory.path);
        if (this.lock) await task();
      } catch (error) {
        this.noteFailure(error);
      }
      if (this.isWriting !== wasWriting) this.options.onWritingChange();
      if (!this.isWriting) this.retryLater();
    });
  }

  private noteFailure(error: unknown): void {
    if (this.isFailing) return;
    this.isFailing = true;
    const { directory, log } = this.options;
    log(
      "warning",
      `The index cannot be saved to ${directory.path}: ${describeWriteError(error)}. Search goes on, from memory.`,
    );
  }

  private retryLater(): void {
    this.retryTimer ??= setTimeout(() => {
      this.retryTimer = undefined;
      // Back off only after failures: trying the lock is free, but each attempt on a full disk may write megabytes.
      if (this.isFailing) this.backoffMs = Math.min(2 * this.backoffMs, MAX_BACKOFF_MS);
      void this.commit();
    }, this.backoffMs).unref();
  }
}

export function describeDamage(segmentPath: string, cause: string): string {
  return `The index file ${segmentPath} is damaged (${cause}). Rebuilding that part of the index.`;
}

/** Opens the committed segments. One that cannot be opened is logged and left out, so its files are indexed again. */
export function loadSegments(directory: IndexDirectory, log: Log): WriterSegment[] {
  for (;;) {
    const manifest = directory.readManifest();
    const { segments, problems } = openListed(directory, manifest);
    if (problems.length === 0 || directory.readManifest() === manifest) {
      for (const problem of problems) log("info", problem);
      return segments;
    }
    // Another process has committed meanwhile, and deleted segments that the older manifest listed.
    for (const segment of segments) segment.close();
  }
}

function openListed(
  directory: IndexDirectory,
  manifest: string | undefined,
): { segments: WriterSegment[]; problems: string[] } {
  const segments: WriterSegment[] = [];
  const problems: string[] = [];
  try {
    if (manifest === undefined && directory.hasSegments()) throw new Error("its manifest is missing");
    for (const { id, deleted } of manifest === undefined ? [] : parseManifest(manifest).segments) {
      try {
        const segment = new WriterSegment(id, openSource(directory.segmentPath(id)));
        for (const docId of deleted) segment.delete(docId);
        segments.push(segment);
      } catch (error) {
        const cause = errorCode(error) === "ENOENT" ? "it is missing" : errorMessage(error);
        problems.push(describeDamage(directory.segmentPath(id), cause));
      }
    }
  } catch (error) {
    problems.push(`Rebuilding the index at ${directory.path}, as ${errorMessage(error)}.`);
  }
  return { segments, problems };
}
