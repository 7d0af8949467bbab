import { errorCode, errorMessage, type Log } from "../../../platform/errors";
import { isBusy, mayBeHeld } from "../../../platform/held-files";
import { TaskQueue } from "../../../platform/task-queue";
import { openSource } from "../format/source";
import type { IndexDirectory } from "../store/directory";
import { tryLock, type Lock } from "../store/lock";
import { formatManifest } from "../store/manifest";
import { indexInUseError } from "../store/removal";
import type { WriterSegment } from "./held-segment";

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
  // A rename comes after a write in the same folder, so permission is not what it lacks.
  const isHeld = isBusy(error) || (mayBeHeld(error) && (error as NodeJS.ErrnoException).syscall === "rename");
  if (isHeld) return "another program holds one of its files";
  return ERROR_DESCRIPTIONS[errorCode(error) ?? ""] ?? errorMessage(error);
}

interface StorageOptions {
  directory: IndexDirectory;
  root: string;
  /** The segments in use, a set that may change at any time. */
  segments: ReadonlySet<WriterSegment>;
  log: Log;
  /** A segment has moved from memory to its file. */
  onSegmentSaved(): void;
  onWritingChange(): void;
}

/**
 * Keeps segments on disk while this process is the index's writer and the disk allows, and otherwise keeps trying.
 * Searching never depends on it: a segment that cannot be written stays in memory, and whatever a commit lacks is
 * read again at the next start.
 */
export class Storage {
  /** Written, but not yet in use: a commit must not sweep them away. */
  private readonly reserved = new Set<WriterSegment>();
  private readonly writes = new TaskQueue();
  private lock?: Lock;
  private retryTimer?: NodeJS.Timeout;
  private backoffMs = MIN_BACKOFF_MS;
  private isFailing = false;
  private isClosed = false;
  /** The manifest as of the last commit. */
  private committed?: string;

  constructor(private readonly options: StorageOptions) {}

  get isWriting(): boolean {
    return this.lock !== undefined && !this.isFailing;
  }

  /** Becomes the writer, unless there is one. */
  acquireLock(): Promise<void> {
    return this.asWriter(() => this.options.directory.markUsed());
  }

  /** Writes a new segment out, so that it leaves memory. Call `release` once it is in use or given up. */
  reserve(segment: WriterSegment): Promise<void> {
    this.reserved.add(segment);
    return this.asWriter(() => this.write(segment));
  }

  release(segment: WriterSegment): void {
    this.reserved.delete(segment);
  }

  /** Makes the disk hold the segments in use. */
  commit(): Promise<void> {
    const { directory, root, segments, log } = this.options;
    const needed = (): WriterSegment[] => [...segments, ...this.reserved];
    return this.asWriter(async () => {
      const stored = directory.readManifest();
      if (this.committed !== undefined && stored !== this.committed)
        log("info", `The manifest in ${directory.path} is missing or damaged. Writing it again.`);
      this.committed = undefined;
      // A merge may end during a write, and its product must be listed in place of what it was made from.
      for (let segment; (segment = needed().find(({ id }) => !directory.has(id)));) await this.write(segment);
      const listed = Array.from(segments, ({ id, deleted }) => ({ id, deleted: [...deleted] }));
      const manifest = formatManifest({ root, segments: listed });
      if (manifest !== stored) await directory.writeManifest(manifest);
      this.committed = manifest;
      await directory.deleteUnusedFiles([...listed, ...needed()].map(({ id }) => id));
      if (this.isFailing) log("info", `The index is being saved to ${directory.path} again.`);
      this.isFailing = false;
      this.backoffMs = MIN_BACKOFF_MS;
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

  /** Also restores a segment whose file an earlier writer, or the user, removed: it is still open here. */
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

  /** Runs the task in its turn if this process is the writer, or can now become it. Never rejects. */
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
      // Asking for the lock costs nothing, but each try at a full disk may write megabytes.
      if (this.isFailing) this.backoffMs = Math.min(2 * this.backoffMs, MAX_BACKOFF_MS);
      void this.commit();
    }, this.backoffMs).unref();
  }
}
