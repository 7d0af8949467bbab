import type { DoubtfulFile, FileVerdict, FolderStatus, SkippedFile } from "../../shared/status";
import { resolveIgnoredIndexPath, resolveIndexHome } from "../backends/embedded/store/location";
import { chooseSlot } from "../backends/embedded/store/slots";
import { TextCache } from "../backends/embedded/store/text-cache";
import type { Log } from "../platform/errors";
import { sumBy } from "../platform/sum";
import type { Subtree } from "../workspace/crawl/coverage";
import { readStampsAhead } from "../workspace/crawl/read-ahead";
import { IndexerThread, type IndexerNotification } from "./indexer/indexer-thread";
import type { Coverage, FolderReport, IndexerOptions } from "./indexer/messages";
import {
  type FileLocation,
  type IndexStatus,
  type LocalFolder,
  type WorkspaceFolder,
  WorkspaceIndex,
} from "./workspace-index";

const MAX_RESTARTS = 3;
/** Longer than any one step that keeps the indexer from answering. */
const PING_INTERVAL_MS = 3000;

export interface OpenFolder extends LocalFolder {
  indexPath: string;
  report?: FolderReport;
  /** Resolves when the folder's stored index, if any, is searchable. */
  loaded: Promise<void>;
  markLoaded(): void;
}

export interface CaughtUp extends Coverage {
  /** From before the index began to catch up. */
  generation: number;
}

interface Events {
  log: Log;
  onStatusChange(): void;
  onIndexChange(): void;
}

/** The embedded index over the workspace folders: searched on this thread, kept up to date on another. */
export class LocalIndex extends WorkspaceIndex {
  indexer: IndexerThread;
  folders: OpenFolder[] = [];
  repairs = 0;
  private resets = 0;
  /** Every warning that the indexer has given. */
  readonly warnings = new Set<string>();
  /** Pending calls that may make the indexer busy. Its reports do not reflect them yet. */
  private pendingCalls = 0;
  private lastReindexId = 0;
  private restarts = 0;
  private failure?: string;
  private isClosing = false;

  constructor(
    readonly options: IndexerOptions,
    readonly events: Events,
  ) {
    super();
    this.indexer = this.startIndexer();
  }

  /** Rises when the index is repaired, cleared, closed, or given folders and settings. A borrower must then ask again. */
  get generation(): number {
    return this.repairs + this.resets;
  }

  get isReady(): boolean {
    return this.pendingCalls === 0 && this.folders.every(({ report }) => report?.isBusy === false);
  }

  setFolders(wanted: WorkspaceFolder[]): void {
    this.resets++;
    const old = this.folders;
    this.folders = wanted.map((folder) => {
      const known = old.find(({ root }) => root === folder.root);
      if (!known) return this.open(folder);
      const mayHaveEscapedFiles =
        folder.settings.confineLinks && (known.mayHaveEscapedFiles || !known.settings.confineLinks);
      return Object.assign(known, folder, { mayHaveEscapedFiles });
    });
    for (const gone of old.filter((folder) => !this.folders.includes(folder))) {
      this.backend.removeFolder(gone.reader);
      gone.markLoaded();
      this.events.onIndexChange();
    }
    const { folders } = this;
    const done = this.indexer.call(
      "setFolders",
      folders.map(({ root, realRoot, indexPath, settings }) => ({ root, realRoot, indexPath, settings })),
    );
    void this.trackPending(done).then(() => folders.forEach((folder) => folder.markLoaded()));
  }

  async loaded(): Promise<void> {
    await Promise.all(this.folders.map(({ loaded }) => loaded));
  }

  async settled(): Promise<void> {
    do await this.indexer.call("settled");
    while (!this.isReady);
  }

  /** Resolves once every earlier change in a folder is searchable. Undefined if the indexer fails or hangs. */
  catchUp(root: string, subtree: Subtree): Promise<CaughtUp | undefined> {
    const { indexer, generation } = this;
    return new Promise((resolve) => {
      const giveUp = (): void => resolve(undefined);
      let isSilent = false;
      const watchdog = setInterval(() => {
        if (isSilent) giveUp();
        isSilent = true;
        indexer.call("ping").then(() => (isSilent = false), giveUp);
      }, PING_INTERVAL_MS).unref();
      void indexer
        .call("catchUp", root, subtree)
        .then((coverage) => resolve(coverage && { ...coverage, generation }), giveUp)
        .finally(() => clearInterval(watchdog));
    });
  }

  async reindex(signal: AbortSignal, root?: string): Promise<void> {
    const { indexer } = this;
    const reindexId = ++this.lastReindexId;
    const cancel = (): void => void indexer.call("cancelReindex", reindexId).catch(() => undefined);
    signal.throwIfAborted();
    signal.addEventListener("abort", cancel);
    try {
      await indexer.call("reindex", reindexId, root);
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    } finally {
      signal.removeEventListener("abort", cancel);
    }
  }

  verify(root?: string): Promise<void> {
    return this.indexer.call("verify", root);
  }

  optimize(root?: string): Promise<void> {
    return this.indexer.call("optimize", root);
  }

  /** Removes every stored index of the folder, or of all folders, and indexes afresh. */
  async clear(root?: string): Promise<void> {
    // Counted before and after, since a search may start at any time in between.
    this.resets++;
    await this.indexer.call("clear", root).finally(() => this.resets++);
  }

  status(): IndexStatus {
    const folders = this.folders.flatMap(({ uri, report }): FolderStatus[] =>
      report ? [{ uri, ...report.status }] : [],
    );
    const builds = this.folders.flatMap(({ report }) => report?.progress ?? []);
    return {
      state: this.isReady ? "ready" : "indexing",
      files: sumBy(folders, ({ files }) => files),
      skipped: sumBy(folders, ({ skipped }) => skipped),
      ...(builds.length > 0 && {
        progress: { done: sumBy(builds, ({ done }) => done), total: sumBy(builds, ({ total }) => total) },
      }),
      ...(this.failure !== undefined && { failure: this.failure }),
      folders,
    };
  }

  async close(): Promise<void> {
    this.isClosing = true;
    this.resets++;
    await this.indexer.close();
    for (const { reader } of this.folders) this.backend.removeFolder(reader);
  }

  protected listSkipped(): Promise<SkippedFile[]> {
    return this.indexer.call("skipped");
  }

  protected listDoubtful(): Promise<DoubtfulFile[]> {
    return this.indexer.call("doubtful");
  }

  protected explain({ folder, path }: FileLocation): Promise<FileVerdict> {
    return this.indexer.call("why", folder.root, path);
  }

  private open(given: WorkspaceFolder): OpenFolder {
    const { indexDir, takesIgnored } = this.options;
    const home = resolveIndexHome(indexDir);
    const indexPath = takesIgnored
      ? resolveIgnoredIndexPath(home, given.root)
      : chooseSlot(home, given.root, given.settings);
    // The reader shares this object, so it sees when the folder is renamed.
    const folder = { ...given, indexPath, locateCache: new TextCache(indexPath).locate };
    const reader = this.backend.addFolder(folder, ({ segmentId, message }) => {
      this.repairs++;
      void this.trackPending(this.indexer.call("discard", folder.root, segmentId, message));
    });
    let markLoaded = (): void => undefined;
    const loaded = new Promise<void>((resolve) => (markLoaded = resolve));
    return Object.assign(folder, {
      reader,
      loaded,
      markLoaded,
      mayHaveEscapedFiles: given.settings.confineLinks,
    });
  }

  private async trackPending(call: Promise<void>): Promise<void> {
    this.pendingCalls++;
    await call.catch((error: unknown) => this.events.log("info", String(error)));
    this.pendingCalls--;
    this.noteStatus();
  }

  private noteStatus(): void {
    if (this.isReady) for (const folder of this.folders) folder.mayHaveEscapedFiles = false;
    this.events.onStatusChange();
  }

  private startIndexer(): IndexerThread {
    const onCrash = ({ message }: Error): void => {
      const restarts = this.options.live && !this.isClosing && ++this.restarts <= MAX_RESTARTS;
      this.events.log(
        "warning",
        `${message}${restarts ? " Starting it again." : " Results no longer follow the files."}`,
      );
      for (const folder of this.folders) folder.report = undefined;
      if (restarts) {
        this.indexer = this.startIndexer();
        this.setFolders(this.folders);
      } else {
        this.failure = message;
        this.events.onStatusChange();
      }
    };
    return new IndexerThread(this.options, (notification) => this.receive(notification), onCrash);
  }

  private receive(notification: IndexerNotification): void {
    if (notification.kind === "log") {
      const [level, message] = notification.entry;
      if (level === "warning") this.warnings.add(message);
      this.events.log(level, message);
      return;
    }
    if (notification.kind === "readAhead") {
      void readStampsAhead(notification.root, notification.lists, () => !this.isReady && !this.isClosing);
      return;
    }
    for (const folder of this.folders) {
      folder.report = notification.reports.find(({ root }) => root === folder.root);
      const publication = notification.publications.find(({ root }) => root === folder.root);
      if (!publication) continue;
      folder.markLoaded();
      folder.reader.publish(publication.segments);
      if (publication.changesResults) this.events.onIndexChange();
    }
    this.noteStatus();
  }
}
