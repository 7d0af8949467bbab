import { once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import type { FolderSettings } from "../../../shared/settings";
import type { DoubtfulFile, FileVerdict, SkippedFile } from "../../../shared/status";
import type { BuilderPool } from "../../backends/embedded/build/builder-pool";
import { IndexDirectory } from "../../backends/embedded/store/directory";
import { resolveIgnoredIndexPath } from "../../backends/embedded/store/location";
import { FolderWriter, type Change } from "../../backends/embedded/write/folder-writer";
import { isStillHeld } from "../../documents/loader";
import type { Log } from "../../platform/errors";
import { joinPath, pathToUri, resolveRealPath, toFsPath } from "../../platform/paths";
import type { Subtree } from "../../workspace/crawl/coverage";
import { isBeneath } from "../../workspace/crawl/folder-tree";
import { tryLstat } from "../../workspace/disk";
import { FolderTracker } from "../../workspace/folder-tracker";
import { formatCheckpoint } from "./checkpoint";
import type { Coverage, FolderReport, FolderSetup } from "./messages";

const MIN_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 10_000;

export interface FolderContext {
  home: string;
  live: boolean;
  takesIgnored?: boolean;
  pool: BuilderPool;
  log: Log;
  onChange(root: string, what: Change): void;
}

/** Connects a workspace folder's file tracker to its index writer. */
export class IndexedFolder {
  readonly root: string;
  readonly writer: FolderWriter;
  private readonly heldFiles: HeldFileWatch;
  private settings: FolderSettings;
  private tracker?: FolderTracker;
  private ownFolders: string[] = [];

  constructor(
    { root, indexPath, settings }: FolderSetup,
    private readonly context: FolderContext,
  ) {
    const { home, pool, log } = context;
    this.root = root;
    this.settings = settings;
    const onChange = (what: Change): void => context.onChange(root, what);
    const onLoss = (): void => void this.tracker?.rescan();
    this.writer = new FolderWriter({
      root,
      indexPath,
      seedHome: context.takesIgnored ? undefined : home,
      settings,
      pool,
      log,
      onChange,
      onLoss,
      onHeld: (path) => {
        if (context.live) this.heldFiles.add(path);
      },
    });
    this.heldFiles = new HeldFileWatch(root, (released) => {
      this.writer.segmentSet.markStale((path) => released.has(path));
      for (const path of released) this.refresh(path);
    });
  }

  /**
   * Starts tracking the folder, or applies new settings. `ownFolders` are left out: they store indexes or are indexed
   * separately.
   */
  async follow(settings: FolderSettings, ownFolders: string[]): Promise<void> {
    const { root, context, writer } = this;
    if (!settings.documents) await this.deleteIgnoredTexts();
    const isChanged = !isDeepStrictEqual(settings, this.settings);
    this.settings = settings;
    if (isChanged) writer.configure(settings);
    if (this.tracker && isDeepStrictEqual(ownFolders, this.ownFolders)) {
      if (isChanged) this.tracker.configure(settings);
      return;
    }
    await this.tracker?.close();
    this.ownFolders = ownFolders;
    const onChange = (): void => context.onChange(root, "status");
    this.tracker = new FolderTracker({
      root,
      settings,
      sink: { stamps: writer.stamps, apply: (changes) => writer.apply(changes) },
      log: context.log,
      watch: context.live,
      ownFolders,
      takesIgnored: context.takesIgnored,
      onChange,
    });
    this.tracker.start();
  }

  report(): FolderReport {
    const { root, writer, tracker } = this;
    const stats = writer.stats();
    const status = {
      ...stats,
      skipped: stats.skipped + (tracker?.skipped.size ?? 0),
      watching: tracker?.watching ?? "off",
    };
    return {
      root,
      isBusy: (tracker?.busy ?? true) || writer.backlog.isBusy,
      progress: writer.progress,
      status,
    };
  }

  refresh(path: string): void {
    this.tracker?.refresh(path);
  }

  /** Resolves once the text files are searchable. */
  async textsSettled(): Promise<void> {
    await this.tracker?.settled();
  }

  async settled(): Promise<void> {
    await this.textsSettled();
    await this.writer.backlog.settled();
    // A command is about to report on the index, which includes whether it could be saved.
    if (!this.context.live) await this.writer.commit();
  }

  async catchUp(subtree: Subtree): Promise<Coverage | undefined> {
    const { tracker, writer } = this;
    // A file that was held can be read again, and no event says so.
    this.heldFiles.check();
    if (!tracker || !(await tracker.catchUp())) return undefined;
    await writer.backlog.settled();
    const isCovered = tracker.covers(subtree);
    // The borrower will need an index of its own, which starts from what is stored of this one.
    if (!isCovered) await writer.commit();
    const top = new Set([subtree.path]);
    const unread = [...tracker.skipped.keys()].filter((path) => isBeneath(path, top)).length;
    const isRootCovered = tracker.covers({ ...subtree, path: "" });
    return { isCovered, isRootCovered, unread, warnings: tracker.warnings };
  }

  skipped(): SkippedFile[] {
    const reasons = new Map(this.tracker?.skipped);
    this.writer.segmentSet.forEachDecoding((path, { skipped }) => {
      if (skipped) reasons.set(path, skipped);
    });
    return Array.from(reasons, ([path, reason]) => ({ uri: pathToUri(this.root, path), path, reason }));
  }

  doubtful(): DoubtfulFile[] {
    const files: DoubtfulFile[] = [];
    this.writer.segmentSet.forEachDecoding((path, { doubtful, encoding }) => {
      if (doubtful) files.push({ uri: pathToUri(this.root, path), path, encoding });
    });
    return files;
  }

  explainExclusion(path: string): string | undefined {
    return this.tracker?.explain(path);
  }

  why(path: string): FileVerdict {
    const decoding = this.writer.segmentSet.findDecoding(path);
    if (decoding?.skipped) return { indexed: false, reason: `It is skipped: ${decoding.skipped}.` };
    if (decoding?.format !== undefined && decoding.format !== "gzip")
      return { indexed: true, reason: `It is indexed, by the text extracted from it as ${decoding.format}.` };
    if (this.writer.stamps.has(path) && !decoding)
      return { indexed: false, reason: "Its text is still being extracted." };
    if (decoding)
      return {
        indexed: true,
        reason: `It is indexed, read as ${decoding.encoding}${decoding.doubtful ? " (a doubtful guess)" : ""}.`,
      };
    return { indexed: false, reason: this.explainExclusion(path) ?? this.explainAbsence(path) };
  }

  async reindex(signal: AbortSignal): Promise<void> {
    const isFirstBuild = this.writer.stamps.size === 0;
    await Promise.race([
      this.tracker?.rescan().then(() => this.writer.backlog.settled()),
      once(signal, "abort"),
    ]);
    signal.throwIfAborted();
    await (isFirstBuild ? this.writer.commit() : this.writer.rebuild(signal));
  }

  async close(): Promise<void> {
    // With no server to do it later, a command merges before it ends.
    const shouldMerge = !this.tracker?.busy && this.writer.stats().storage === "disk";
    if (!this.context.live && shouldMerge) {
      await this.writer.mergeAndCommit();
      await this.saveCheckpoint();
    }
    const closed = this.tracker?.close();
    this.writer.interrupt();
    await closed;
    this.heldFiles.close();
    await this.writer.close();
  }

  private async saveCheckpoint(): Promise<void> {
    const { root, settings, ownFolders, writer } = this;
    const { isBusy, status } = this.report();
    const crawl = this.tracker?.record;
    // A file that went away before it was read is in the record's listings, and not in the index.
    if (isBusy || this.context.takesIgnored || crawl?.fileCount !== writer.stamps.size) return;
    await writer.saveCheckpoint((manifest) =>
      formatCheckpoint({ root, settings, ownFolders }, { manifest, crawl, status }),
    );
  }

  /** The index of ignored files may not run again for months, and only then would it delete them itself. */
  private async deleteIgnoredTexts(): Promise<void> {
    if (this.writer.stats().storage !== "disk") return;
    await new IndexDirectory(resolveIgnoredIndexPath(this.context.home, this.root)).deleteUnusedTexts(
      () => [],
    );
  }

  /** Explains, by checking the disk, why a path that no rule excludes is not in the index. */
  private explainAbsence(path: string): string {
    const real = resolveRealPath(joinPath(this.root, path));
    const stats = real === undefined ? undefined : tryLstat(real);
    if (!stats) return "There is no such file on disk.";
    if (stats.isDirectory()) return "It is a folder, not a file.";
    // The watcher may never report this file, as on some network disks.
    this.refresh(path);
    return "Indexing has not reached it yet.";
  }
}

/**
 * Polls, with backoff, the files that another program held when they were to be indexed. Releasing a file fires no
 * event.
 */
class HeldFileWatch {
  private readonly paths = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly root: string,
    private readonly onReleased: (paths: ReadonlySet<string>) => void,
  ) {}

  add(path: string): void {
    if (this.paths.has(path)) return;
    this.paths.add(path);
    this.scheduleCheck(MIN_BACKOFF_MS);
  }

  check(): void {
    const released = new Set([...this.paths].filter((path) => !isStillHeld(toFsPath(this.root, path))));
    for (const path of released) this.paths.delete(path);
    if (released.size > 0) this.onReleased(released);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private scheduleCheck(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.check();
      if (this.paths.size > 0) this.scheduleCheck(Math.min(2 * delayMs, MAX_BACKOFF_MS));
    }, delayMs).unref();
  }
}
