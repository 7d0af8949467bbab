import type { Stats } from "node:fs";
import { LIMITS } from "../../../shared/limits";
import { tooLarge } from "../../documents/skip-reasons";
import type { FileChanges, FileEntry } from "../../platform/file-entry";
import type { ResolvedPath } from "../rules/admission";
import { PlaceholderDetector, CLOUD_ONLY_REASON } from "./cloud-files";
import { type FolderTree, isBeneath } from "./folder-tree";
import { isInCoarseTick, remainingTickMs, computeStamp } from "./stamp";

const FILE_LIMIT_TEXT = LIMITS.filesPerFolder.toLocaleString("en");
const MEGABYTE = 2 ** 20;
/** Windows also reports a read as a change, so a report counts as a write only if the file is this fresh. */
const RECENT_WRITE_MS = 60_000;

/** The files that one crawl meets, held against the sink's stamps. */
export class CrawlResult {
  /** Absolute paths to look at again shortly, since what was seen of them cannot be relied on. */
  readonly pathsToRecheck: string[] = [];
  /** Bytes to be read, by absolute path, for the paths that were reported as written. */
  readonly writtenBytes = new Map<string, number>();
  /** On the clock of performance.now(): when the changed files are safe to read. */
  readableAt = 0;
  /** The limit on files left something out. */
  hitFileLimit = false;
  private readonly changed: FileEntry[] = [];
  private readonly seen = new Set<string>();
  private readonly placeholders: PlaceholderDetector;
  private added = 0;

  /** `written`: real paths with a write reported. `partial`: the relative paths crawled, if not the whole tree. */
  constructor(
    readonly tree: FolderTree,
    private readonly stamps: ReadonlyMap<string, number>,
    private readonly written: ReadonlySet<string>,
    private readonly partial?: { paths: ReadonlySet<string>; hadFolders: boolean },
  ) {
    this.placeholders = new PlaceholderDetector(tree);
  }

  get isFullCrawl(): boolean {
    return !this.partial;
  }

  addFile({ path, realPath }: ResolvedPath, stats: Stats): void {
    const skipReason =
      this.findSkipReason(stats) ??
      (this.wouldDownload({ path, realPath }, stats) ? CLOUD_ONLY_REASON : undefined);
    if (skipReason !== undefined) this.tree.skipped.set(path, skipReason);
    const knownStamp = this.stamps.get(path);
    if (skipReason !== undefined || !this.hasRoomFor(path)) return;
    this.seen.add(path);
    if (knownStamp === undefined) this.added++;
    const now = Date.now();
    // Such a stamp is made one of a kind, so that the next look reads the file again, even after a restart.
    const provisional = isInCoarseTick(stats, now);
    if (provisional) this.pathsToRecheck.push(realPath);
    const stamp = computeStamp(stats, provisional ? Math.random() * 2 ** 53 : 0);
    // A long write sets the times as it starts, so the report of its end may find the stamp unchanged.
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

  /** If there is none, the path is listed as skipped. */
  hasRoomFor(path: string): boolean {
    const held = this.partial ? this.stamps.size + this.added : this.seen.size;
    if (held < LIMITS.filesPerFolder || (this.partial && this.stamps.has(path))) return true;
    this.hitFileLimit = true;
    this.tree.skipped.set(path, `past the limit of ${FILE_LIMIT_TEXT} files in one workspace folder`);
    return false;
  }

  changes(): FileChanges {
    const { partial, seen, stamps } = this;
    const held =
      partial && !partial.hadFolders ? [...partial.paths].filter((path) => stamps.has(path)) : stamps.keys();
    const removed: string[] = [];
    for (const path of held) {
      if (!seen.has(path) && (!partial || isBeneath(path, partial.paths))) removed.push(path);
    }
    return { changed: this.changed.sort((a, b) => (a.path < b.path ? -1 : 1)), removed };
  }

  /** What the user has to be told. */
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

  private wouldDownload({ path, realPath }: ResolvedPath, stats: Stats): boolean {
    if (stats.blocks > 0 || this.tree.scope.settings.indexCloudFiles) return false;
    // Asking starts a process, which a file that has not changed since it was read is spared.
    return (
      this.stamps.get(path) !== computeStamp(stats) && this.placeholders.isPlaceholder(realPath, stats.size)
    );
  }

  private findSkipReason(stats: Stats): string | undefined {
    if (!stats.isFile()) {
      return `not a regular file: ${stats.isFIFO() ? "a FIFO" : stats.isSocket() ? "a socket" : "a device"}`;
    }
    const limit = Math.min(this.tree.scope.settings.maxFileSizeMB, LIMITS.fileSizeMB);
    if (stats.size <= limit * MEGABYTE) return undefined;
    return `${tooLarge(stats.size, limit * MEGABYTE).skipped} (xun.maxFileSizeMB)`;
  }
}
