import type { Stats } from "node:fs";
import { LIMITS } from "../../../shared/limits";
import { tooLarge } from "../../documents/skip-reasons";
import type { FileChanges, FileEntry } from "../../platform/file-entry";
import type { Place } from "../rules/admission";
import { CloudFiles, IN_THE_CLOUD } from "./cloud-files";
import { type FolderTree, isBeneath } from "./folder-tree";
import { isInCoarseTick, restOfTick, computeStamp } from "./stamp";

const FILE_LIMIT_TEXT = LIMITS.filesPerFolder.toLocaleString("en");
const MEGABYTE = 2 ** 20;
/** Windows also reports a read as a change, so a report counts as a write only if the file is this fresh. */
const FRESH_MS = 60_000;

/** The files that one crawl meets, held against the sink's stamps. */
export class Findings {
  /** Absolute paths to look at again shortly, since what was seen of them cannot be relied on. */
  readonly unsettled: string[] = [];
  /** Bytes to be read, by absolute path, for the paths that were reported as written. */
  readonly writtenBytes = new Map<string, number>();
  /** On the clock of performance.now(): when the changed files are safe to read. */
  readableAt = 0;
  /** The limit on files left something out. */
  overflowed = false;
  private readonly changed: FileEntry[] = [];
  private readonly seen = new Set<string>();
  private readonly cloudFiles: CloudFiles;
  private added = 0;

  /** `written`: real paths with a write reported. `parts`: the relative paths crawled, if not the whole tree. */
  constructor(
    readonly tree: FolderTree,
    private readonly stamps: ReadonlyMap<string, number>,
    private readonly written: ReadonlySet<string>,
    private readonly parts?: { paths: ReadonlySet<string>; hadFolders: boolean },
  ) {
    this.cloudFiles = new CloudFiles(tree);
  }

  get isWhole(): boolean {
    return !this.parts;
  }

  addFile({ path, real }: Place, stats: Stats): void {
    const fault =
      this.faultOf(stats) ?? (this.wouldDownload({ path, real }, stats) ? IN_THE_CLOUD : undefined);
    if (fault !== undefined) this.tree.skipped.set(path, fault);
    const known = this.stamps.get(path);
    if (fault !== undefined || !this.hasRoomFor(path)) return;
    this.seen.add(path);
    if (known === undefined) this.added++;
    const now = Date.now();
    // Such a stamp is made one of a kind, so that the next look reads the file again, even after a restart.
    const provisional = isInCoarseTick(stats, now);
    if (provisional) this.unsettled.push(real);
    const stamp = computeStamp(stats, provisional ? Math.random() * 2 ** 53 : 0);
    // A long write sets the times as it starts, so the report of its end may find the stamp unchanged.
    const written = now - stats.ctimeMs < FRESH_MS && this.written.has(real);
    if (stamp === known && !written) return;
    if (written) this.writtenBytes.set(real, stats.size);
    this.changed.push({ path, size: stats.size, modified: stats.mtimeMs, stamp });
    this.awaitTickOf(stats);
  }

  awaitTickOf(stats: Stats): void {
    const rest = restOfTick(stats, Date.now());
    if (rest > 0) this.readableAt = Math.max(this.readableAt, performance.now() + rest);
  }

  /** If there is none, the path is listed as skipped. */
  hasRoomFor(path: string): boolean {
    const held = this.parts ? this.stamps.size + this.added : this.seen.size;
    if (held < LIMITS.filesPerFolder || (this.parts && this.stamps.has(path))) return true;
    this.overflowed = true;
    this.tree.skipped.set(path, `past the limit of ${FILE_LIMIT_TEXT} files in one workspace folder`);
    return false;
  }

  changes(): FileChanges {
    const { parts, seen, stamps } = this;
    const held =
      parts && !parts.hadFolders ? [...parts.paths].filter((path) => stamps.has(path)) : stamps.keys();
    const removed: string[] = [];
    for (const path of held) {
      if (!seen.has(path) && (!parts || isBeneath(path, parts.paths))) removed.push(path);
    }
    return { changed: this.changed.sort((a, b) => (a.path < b.path ? -1 : 1)), removed };
  }

  /** What the user has to be told. */
  warnings(): string[] {
    const { scope, folders, admission } = this.tree;
    const warnings = [...admission.globs.faults];
    if (this.overflowed) {
      warnings.push(
        `${scope.root} holds more than ${FILE_LIMIT_TEXT} files, and the rest are not searched. Exclude some with xun.exclude.`,
      );
    }
    if (folders.size === 0)
      warnings.push(`${scope.root} is missing or unreadable, and is not searched until it is back.`);
    return warnings;
  }

  private wouldDownload({ path, real }: Place, stats: Stats): boolean {
    if (stats.blocks > 0 || this.tree.scope.settings.indexCloudFiles) return false;
    // Asking starts a process, which a file that has not changed since it was read is spared.
    return this.stamps.get(path) !== computeStamp(stats) && this.cloudFiles.isPlaceholder(real, stats.size);
  }

  private faultOf(stats: Stats): string | undefined {
    if (!stats.isFile()) {
      return `not a regular file: ${stats.isFIFO() ? "a FIFO" : stats.isSocket() ? "a socket" : "a device"}`;
    }
    const limit = Math.min(this.tree.scope.settings.maxFileSizeMB, LIMITS.fileSizeMB);
    if (stats.size <= limit * MEGABYTE) return undefined;
    return `${tooLarge(stats.size, limit * MEGABYTE).skipped} (xun.maxFileSizeMB)`;
  }
}
