import { codeOf, messageOf, type Log } from "../../../log";
import { openSource } from "../format/source";
import { IndexDirectory } from "../store/directory";
import { tryLock, type Lock } from "../store/lock";
import { indexInUse } from "../store/removal";
import { HeldSegment } from "./held-segment";
import { TaskQueue } from "./task-queue";

const TAKEOVER_MILLISECONDS = 1000;
const FAULTS: Partial<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
  EACCES: "permission is denied",
};

/**
 * Keeps segments on disk while this process is the index's writer and the disk allows. Searching never depends on
 * it: a segment that cannot be written stays in memory, and whatever a commit lacks is read again at the next start.
 */
export class Storage {
  readonly directory: IndexDirectory;
  /** Written, but not yet in use: a commit must not sweep them away. */
  private readonly reserved = new Set<HeldSegment>();
  private readonly writes = new TaskQueue();
  private lock?: Lock;
  private takeover?: NodeJS.Timeout;
  private isFailing = false;
  private isClosed = false;
  private committed?: string;

  constructor(
    indexPath: string,
    private readonly root: string,
    private readonly log: Log,
  ) {
    this.directory = new IndexDirectory(indexPath);
  }

  get isWriting(): boolean {
    return this.lock !== undefined && !this.isFailing;
  }

  /** Becomes the writer: now, or when the present one ends, in which case `onTakeover` is called. */
  async claim(onTakeover: () => void): Promise<void> {
    await this.writes.run(() =>
      this.attempt(async () => {
        if (!this.isClosed) this.lock = await tryLock(this.directory.path);
      }),
    );
    if (this.lock || this.isClosed) return;
    const retry = async (): Promise<void> => {
      await this.claim(onTakeover);
      if (this.lock) onTakeover();
    };
    this.takeover = setTimeout(() => void retry(), TAKEOVER_MILLISECONDS).unref();
  }

  /** The committed segments that can be opened. */
  load(): HeldSegment[] {
    this.directory.markUsed();
    const segments: HeldSegment[] = [];
    try {
      const listed = this.directory.readManifest()?.segments;
      for (const { id, deleted } of listed ?? []) {
        try {
          const segment = new HeldSegment(id, openSource(this.directory.pathOf(id)));
          for (const file of deleted) segment.delete(file);
          segments.push(segment);
        } catch (error) {
          this.reportDamage(id, codeOf(error) === "ENOENT" ? "it is missing" : messageOf(error));
        }
      }
      this.committed = listed && JSON.stringify(listed);
    } catch (error) {
      this.log("info", `Rebuilding the index at ${this.directory.path}, as ${messageOf(error)}.`);
    }
    return segments;
  }

  reportDamage(segmentId: string, cause: string): void {
    this.log(
      "info",
      `The index file ${this.directory.pathOf(segmentId)} is damaged (${cause}). Rebuilding that part of the index.`,
    );
  }

  /** Writes a new segment out, so that it leaves memory. Call `release` once it is in use or given up. */
  reserve(segment: HeldSegment): Promise<void> {
    this.reserved.add(segment);
    return this.writes.run(() => this.attempt(() => this.write(segment)));
  }

  release(segment: HeldSegment): void {
    this.reserved.delete(segment);
  }

  /** Makes the disk hold `segments`, a set that may change meanwhile. */
  commit(segments: ReadonlySet<HeldSegment>): Promise<void> {
    const { directory } = this;
    const commit = async (): Promise<void> => {
      if (!this.lock) return;
      for (const segment of [...segments]) if (segments.has(segment)) await this.write(segment);
      const listed = [...segments]
        .filter(({ id }) => directory.has(id))
        .map(({ id, deleted }) => ({ id, deleted: [...deleted] }));
      const content = JSON.stringify(listed);
      if (content !== this.committed) await directory.writeManifest({ root: this.root, segments: listed });
      this.committed = content;
      directory.sweep([...listed, ...this.reserved].map(({ id }) => id));
      this.isFailing = false;
    };
    return this.writes.run(() => this.attempt(commit));
  }

  async erase(): Promise<void> {
    if (!this.lock) throw indexInUse(this.directory.path);
    await this.writes.run(() => {
      this.committed = undefined;
      this.directory.remove();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.takeover);
    await this.writes.run(async () => {
      await this.lock?.release();
      this.lock = undefined;
    });
  }

  /** Also restores a segment whose file an earlier writer, or the user, removed: it is still open here. */
  private async write(segment: HeldSegment): Promise<void> {
    if (!this.lock || this.directory.has(segment.id)) return;
    this.committed = undefined;
    await this.directory.writeSegment(segment.id, segment.bytes());
    if (segment.source.kind === "memory" && segment.size > 0)
      segment.source = openSource(this.directory.pathOf(segment.id));
  }

  private async attempt(task: () => Promise<void>): Promise<void> {
    try {
      await task();
    } catch (error) {
      const cause = FAULTS[codeOf(error) ?? ""] ?? messageOf(error);
      if (!this.isFailing) {
        this.log(
          "warning",
          `The index cannot be saved to ${this.directory.path}: ${cause}. Search goes on, from memory.`,
        );
      }
      this.isFailing = true;
    }
  }
}
