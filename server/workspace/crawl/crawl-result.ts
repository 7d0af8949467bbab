import type { Stats } from "node:fs";
import { LIMITS } from "../../../shared/limits";
import { tooLarge } from "../../documents/skip-reasons";
import type { FileChanges, FileEntry, FileStamps } from "../../platform/file-entry";
import type { ResolvedPath } from "../rules/path-filter";
import { PlaceholderDetector, CLOUD_ONLY_REASON } from "./cloud-files";
import { type FolderTree, isBeneath } from "./folder-tree";
import { isInCoarseTick, remainingTickMs, computeStamp } from "./stamp";

const FILE_LIMIT_TEXT = LIMITS.filesPerFolder.toLocaleString("en");
const MEGABYTE = 2 ** 20;
/** Windows also reports reads as changes, so an event counts as a write only if the file changed this recently. */
const RECENT_WRITE_MS = 60_000;

const PATHS_PER_CHUNK = 1024;

/**
 * A list of paths that is read only if a file is gone. They are kept joined, so that their own strings die young:
 * otherwise a large crawl spends a fifth of its time in the garbage collector, and leaves megabytes behind.
 */
class PathLog {
  length = 0;
  private readonly chunks: string[] = [];
  private recent: string[] = [];

  push(path: string): void {
    this.recent.push(path);
    if (++this.length % PATHS_PER_CHUNK > 0) return;
    this.chunks.push(this.recent.join("\0"));
    this.recent = [];
  }

  toSet(): Set<string> {
    return new Set([...this.chunks.flatMap((chunk) => chunk.split("\0")), ...this.recent]);
  }
}

/** Collects the files that one crawl finds, and compares their stamps with the sink's to find the changes. */
export class CrawlResult {
  /** Absolute paths to crawl again shortly, because of a transient error or a provisional stamp. */
  readonly pathsToRecheck: string[] = [];
  /** The size of each file for which a write was reported, by real path. */
  readonly writtenBytes = new Map<string, number>();
  /** The performance.now() time from which the changed files are safe to read; see `remainingTickMs`. */
  readableAt = 0;
  hitFileLimit = false;
  private readonly changed: FileEntry[] = [];
  private readonly seen = new PathLog();
  private readonly placeholders: PlaceholderDetector;
  private readonly maxFileBytes: number;
  private added = 0;

  /**
   * `written` has the real paths for which a write was reported. `partial` has the relative paths that are
   * crawled, and is left out for a full crawl.
   */
  constructor(
    readonly tree: FolderTree,
    private readonly stamps: FileStamps,
    private readonly written: ReadonlySet<string>,
    private readonly partial?: { paths: ReadonlySet<string>; hadFolders: boolean },
  ) {
    this.placeholders = new PlaceholderDetector(tree);
    this.maxFileBytes = Math.min(tree.scope.settings.maxFileSizeMB, LIMITS.fileSizeMB) * MEGABYTE;
  }

  get isFullCrawl(): boolean {
    return !this.partial;
  }

  get fileCount(): number {
    return this.seen.length;
  }

  /** Whether the file is known to need neither reading nor skipping, without a look at the disk. */
  isKnownUnchanged(path: string): boolean {
    return (this.stamps.findUnchangedSize?.(path) ?? Infinity) <= this.maxFileBytes;
  }

  keepFile(path: string): void {
    if (this.hasRoomFor(path)) this.seen.push(path);
  }

  addFile({ path, realPath }: ResolvedPath, stats: Stats): void {
    const skipReason =
      this.findSkipReason(stats) ??
      (this.wouldDownload({ path, realPath }, stats) ? CLOUD_ONLY_REASON : undefined);
    if (skipReason !== undefined) this.tree.skipped.set(path, skipReason);
    const knownStamp = this.stamps.get(path);
    if (skipReason !== undefined || !this.hasRoomFor(path)) return;
    this.seen.push(path);
    if (knownStamp === undefined) this.added++;
    const now = Date.now();
    // A provisional stamp gets a random salt, so that the next crawl reads the file again, even after a restart.
    const provisional = isInCoarseTick(stats, now);
    if (provisional) this.pathsToRecheck.push(realPath);
    const stamp = computeStamp(stats, provisional ? Math.random() * 2 ** 53 : 0);
    // A long write sets the file's times when it starts, so the stamp may be unchanged when its end is reported.
    const written = now - stats.ctimeMs < RECENT_WRITE_MS && this.written.has(realPath);
    if (stamp === knownStamp && !written) return;
    if (written) this.writtenBytes.set(realPath, stats.size);
    this.changed.push({ path, size: stats.size, modified: stats.mtimeMs, stamp });
    this.delayReadsPastTick(stats);
  }

  delayReadsPastTick(stats: Stats): void {
    const remainingMs = remainingTickMs(stats, Date.now());
    if (remainingMs > 0) this.readableAt = Math.max(this.readableAt, performance.now() + remainingMs);
  }

  /** Whether the file limit allows this path. If not, the path is recorded as skipped. */
  hasRoomFor(path: string): boolean {
    const fileCount = this.partial ? this.stamps.size + this.added : this.seen.length;
    if (fileCount < LIMITS.filesPerFolder || (this.partial && this.stamps.has(path))) return true;
    this.hitFileLimit = true;
    this.tree.skipped.set(path, `past the limit of ${FILE_LIMIT_TEXT} files in one workspace folder`);
    return false;
  }

  changes(): FileChanges {
    return { changed: this.changed.sort((a, b) => (a.path < b.path ? -1 : 1)), removed: this.findRemoved() };
  }

  warnings(): string[] {
    const { scope, folders, filter } = this.tree;
    const warnings = [...filter.globs.warnings];
    if (this.hitFileLimit) {
      warnings.push(
        `${scope.root} holds more than ${FILE_LIMIT_TEXT} files, and the rest are not searched. Exclude some with xun.exclude.`,
      );
    }
    if (folders.size === 0)
      warnings.push(`${scope.root} is missing or unreadable, and is not searched until it is back.`);
    return warnings;
  }

  private findRemoved(): string[] {
    const { partial, stamps } = this;
    if (this.seen.length - this.added === stamps.size) return [];
    const seen = this.seen.toSet();
    const knownPaths =
      partial && !partial.hadFolders ? [...partial.paths].filter((path) => stamps.has(path)) : stamps.keys();
    const removed: string[] = [];
    for (const path of knownPaths) {
      if (!seen.has(path) && (!partial || isBeneath(path, partial.paths))) removed.push(path);
    }
    return removed;
  }

  private wouldDownload({ path, realPath }: ResolvedPath, stats: Stats): boolean {
    if (stats.blocks > 0 || this.tree.scope.settings.indexCloudFiles) return false;
    // The check starts a process, so it is skipped for a file that is unchanged since it was last read.
    return (
      this.stamps.get(path) !== computeStamp(stats) && this.placeholders.isPlaceholder(realPath, stats.size)
    );
  }

  private findSkipReason(stats: Stats): string | undefined {
    if (!stats.isFile()) {
      return `not a regular file: ${stats.isFIFO() ? "a FIFO" : stats.isSocket() ? "a socket" : "a device"}`;
    }
    if (stats.size <= this.maxFileBytes) return undefined;
    return `${tooLarge(stats.size, this.maxFileBytes).skipped} (xun.maxFileSizeMB)`;
  }
}
