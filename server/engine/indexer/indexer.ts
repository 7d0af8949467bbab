import { availableParallelism } from "node:os";
import type { DoubtfulFile, FileVerdict, SkippedFile } from "../../../shared/status";
import { BuilderPool } from "../../backends/embedded/build/builder-pool";
import { resolveIndexHome } from "../../backends/embedded/store/location";
import { removeUnusedIndexes } from "../../backends/embedded/store/removal";
import { stopExtractors } from "../../documents/loader";
import { TaskQueue } from "../../platform/task-queue";
import { compareStrings } from "../../query/order";
import type { Subtree } from "../../workspace/crawl/coverage";
import { IndexedFolder, type FolderContext } from "./indexed-folder";
import type {
  Coverage,
  FolderSetup,
  IndexerCalls,
  IndexerEvent,
  IndexerOptions,
  Publication,
} from "./messages";
import { listOwnFolders } from "./own-folders";

const byPath = (left: { path: string }, right: { path: string }): number =>
  compareStrings(left.path, right.path);

/** Keeps every workspace folder's index in sync with its files, and publishes each change to the main thread. */
export class Indexer implements IndexerCalls {
  private readonly folders = new Map<string, IndexedFolder>();
  private readonly context: FolderContext;
  private readonly setups = new TaskQueue();
  private readonly reindexes = new Map<number, AbortController>();
  /** The roots with unpublished changes. The value is true if files changed, and false if only their segments did. */
  private readonly unpublished = new Map<string, boolean>();
  private announcement?: NodeJS.Immediate;
  private cleanUp?: Promise<void>;

  constructor(
    private readonly options: IndexerOptions,
    private readonly send: (event: IndexerEvent) => void,
  ) {
    this.context = {
      home: resolveIndexHome(options.indexDir),
      live: options.live,
      takesIgnored: options.takesIgnored,
      pool: new BuilderPool(),
      log: (...entry) => send({ kind: "log", entry }),
      onChange: (root, what) => {
        if (what !== "status")
          this.unpublished.set(root, what === "files" || this.unpublished.get(root) === true);
        // One message covers all steps of a change, so no search sees an updated file deleted but not yet added
        // again.
        this.announcement ??= setImmediate(() => this.announce());
      },
    };
  }

  /**
   * Sends pending publications and reports. It also runs before each answer, so that a caller sees its call's effect.
   */
  announce(...loaded: Publication[]): void {
    clearImmediate(this.announcement);
    this.announcement = undefined;
    const changed = this.all().flatMap(({ root, writer }) => {
      const changesResults = this.unpublished.get(root);
      return changesResults === undefined ? [] : { root, segments: writer.published(), changesResults };
    });
    this.unpublished.clear();
    const reports = this.all().map((folder) => folder.report());
    this.send({ kind: "state", publications: [...changed, ...loaded], reports });
  }

  setFolders(setups: FolderSetup[]): Promise<void> {
    return this.setups.run(async () => {
      for (const folder of this.all().filter(({ root }) => !setups.some((setup) => setup.root === root))) {
        this.folders.delete(folder.root);
        await folder.close();
      }
      for (const setup of setups.filter(({ root }) => !this.folders.has(root))) {
        this.folders.set(setup.root, await this.open(setup));
        this.context.onChange(setup.root, "files");
      }
      for (const { root, realRoot, settings } of setups) {
        const inside = listOwnFolders(realRoot, setups, this.options.indexDir);
        await this.folders.get(root)?.follow(settings, inside);
      }
      this.cleanUp ??= removeUnusedIndexes(this.context.home, this.context.log);
    });
  }

  refresh(root: string, path: string): void {
    this.folders.get(root)?.refresh(path);
  }

  discard(root: string, segmentId: string, cause: string): void {
    this.folders.get(root)?.writer.discard(segmentId, cause);
  }

  verify(root?: string): void {
    for (const { writer } of this.all(root)) writer.verify();
  }

  async catchUp(root: string, subtree: Subtree): Promise<Coverage | undefined> {
    return this.folders.get(root)?.catchUp(subtree);
  }

  ping(): void {
    // The answer says it all.
  }

  settled(): Promise<void> {
    return this.forEach((folder) => folder.settled());
  }

  textsSettled(): Promise<void> {
    return this.forEach((folder) => folder.textsSettled());
  }

  skipped(): SkippedFile[] {
    return this.all().flatMap((folder) => folder.skipped().sort(byPath));
  }

  doubtful(): DoubtfulFile[] {
    return this.all().flatMap((folder) => folder.doubtful().sort(byPath));
  }

  why(root: string, path: string): FileVerdict {
    return this.folders.get(root)?.why(path) ?? { indexed: false, reason: "Its folder is not indexed yet." };
  }

  isRuledOut(root: string, path: string): boolean {
    return this.folders.get(root)?.explainExclusion(path) !== undefined;
  }

  async reindex(reindexId: number, root?: string): Promise<void> {
    const controller = new AbortController();
    this.reindexes.set(reindexId, controller);
    await this.forEach((folder) => folder.reindex(controller.signal), root).finally(() =>
      this.reindexes.delete(reindexId),
    );
  }

  cancelReindex(reindexId: number): void {
    this.reindexes.get(reindexId)?.abort();
  }

  optimize(root?: string): Promise<void> {
    return this.forEach((folder) => folder.settled().then(() => folder.writer.optimize()), root);
  }

  clear(root?: string): Promise<void> {
    return this.forEach(({ writer }) => writer.clear(), root);
  }

  async close(): Promise<void> {
    await this.setFolders([]);
    await Promise.all([this.cleanUp, stopExtractors()]);
  }

  /** Resolves once all earlier `setFolders` calls have finished. */
  whenSetUp(): Promise<void> {
    return this.setups.run(() => undefined);
  }

  private async open(setup: FolderSetup): Promise<IndexedFolder> {
    const { root } = setup;
    const { live } = this.options;
    const folder = new IndexedFolder(setup, this.context);
    await folder.writer.open((segments) => {
      this.announce({ root, segments: folder.writer.published(segments), changesResults: true });
      // A server's main thread has searches to answer meanwhile.
      if (live || availableParallelism() === 1) return;
      this.send({ kind: "readAhead", root, lists: segments.map((segment) => segment.startReadAhead()) });
    });
    if (live) folder.writer.verify();
    return folder;
  }

  private async forEach(task: (folder: IndexedFolder) => Promise<void>, root?: string): Promise<void> {
    await Promise.all(this.all(root).map(task));
  }

  private all(root?: string): IndexedFolder[] {
    return [...this.folders.values()].filter((folder) => root === undefined || folder.root === root);
  }
}
