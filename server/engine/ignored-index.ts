// The files that ignore files and the exclude settings leave out have an index of their own, with its own thread and
// watcher. It runs only from a search that asks for them until it has long been idle, and is stored for the next time.
import { joinIgnored } from "../backends/embedded/read/ignored-files";
import { JoinedBackend, type SnapshotBackend } from "../backends/embedded/snapshot-backend";
import { clearIgnoredIndex } from "../backends/embedded/store/removal";
import { errorMessage, type Log } from "../platform/errors";
import { TaskQueue } from "../platform/task-queue";
import type { IndexerOptions } from "./indexer/messages";
import { LocalIndex } from "./local-index";
import type { WorkspaceFolder } from "./workspace-index";

export const IGNORED_IDLE_MS = 10 * 60_000;
/** How long a client has to search again, once it is told that the index is about to stop. */
export const IGNORED_GRACE_MS = 60_000;

interface Events {
  log: Log;
  /** The index has started or stopped, or its files have changed. */
  onChange(): void;
  /** The answer to an earlier search of ignored files may have changed. */
  onResultsChange(): void;
}

interface RunningIndex {
  index: LocalIndex;
  /** Searches the ignored files together with the workspace's own. */
  backend: SnapshotBackend;
}

export class IgnoredIndex {
  private running?: RunningIndex;
  private folders: WorkspaceFolder[] = [];
  /** A start waits for the stop before it, which holds the stored index's lock. */
  private readonly transitions = new TaskQueue();
  private idleTimer?: NodeJS.Timeout;
  private isClosed = false;
  /** Whether a search has come since the last announcement. If not, a build's output makes no client search again. */
  private hasAudience = false;

  constructor(
    private readonly options: IndexerOptions,
    private readonly workspace: LocalIndex,
    private readonly events: Events,
  ) {}

  /** Undefined unless it is running. */
  get index(): LocalIndex | undefined {
    return this.running?.index;
  }

  /** Call after the workspace's index has been given the same folders. */
  setFolders(folders: WorkspaceFolder[]): void {
    this.folders = folders;
    this.index?.setFolders(folders);
    this.shareReaders();
  }

  /** Starts the index if need be, and resolves once what was stored of it is searchable. */
  async use(): Promise<RunningIndex> {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.retire(), IGNORED_IDLE_MS).unref();
    const running = await this.transitions.run(() => this.running ?? this.start());
    await running.index.loaded();
    return running;
  }

  /** Rebuilds the index if it is running. Otherwise it is removed, and the next use builds it afresh. */
  async reindex(signal: AbortSignal): Promise<void> {
    const { index } = this;
    try {
      await (index ? index.reindex(signal) : this.clear());
    } catch (error) {
      signal.throwIfAborted();
      if (index && index === this.index) throw error;
      this.log(`They were not reindexed: ${errorMessage(error)}`);
    }
  }

  clear(): Promise<void> {
    return this.transitions.run(async () => {
      if (this.running) this.announce();
      await this.stop();
      for (const { root } of this.folders) await clearIgnoredIndex(this.options.indexDir, root);
    });
  }

  close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    return this.transitions.run(() => this.stop());
  }

  private start(): RunningIndex {
    if (this.isClosed) throw new Error("The indexer has been closed.");
    const { workspace, events } = this;
    let wasReady = false;
    const index: LocalIndex = new LocalIndex(
      { ...this.options, takesIgnored: true },
      {
        log: (level, message) => {
          // The workspace's index meets the same settings and folders, and the user is warned once.
          if (level === "warning" && !workspace.warnings.has(message)) events.log(level, message);
          else this.log(message);
        },
        onStatusChange: () => {
          if ((index.isReady && !wasReady) || index.status().failure !== undefined) this.announce();
          wasReady = index.isReady;
        },
        onIndexChange: () => {
          events.onChange();
          this.announce();
        },
      },
    );
    const backend = new JoinedBackend([workspace.backend, index.backend], joinIgnored, () => {
      this.hasAudience = true;
      // A search that began before the index stopped has to be repeated, and nothing else would say so.
      if (index !== this.index) this.announce();
      return workspace.isReady && index.isReady && index === this.index;
    });
    this.running = { index, backend };
    this.setFolders(this.folders);
    events.onChange();
    return this.running;
  }

  /** A client that still shows ignored files searches again, which keeps the index running and its results current. */
  private retire(): void {
    this.announce();
    this.idleTimer = setTimeout(() => void this.transitions.run(() => this.stop()), IGNORED_GRACE_MS).unref();
  }

  private async stop(): Promise<void> {
    const { index } = this;
    if (!index) return;
    this.running = undefined;
    this.hasAudience = false;
    this.shareReaders();
    this.events.onChange();
    await index.close().catch((error: unknown) => this.log(errorMessage(error)));
  }

  private shareReaders(): void {
    for (const folder of this.workspace.folders)
      folder.ignoredReader = this.index?.folders.find(({ root }) => root === folder.root)?.reader;
  }

  private announce(): void {
    if (this.hasAudience) this.events.onResultsChange();
    this.hasAudience = false;
  }

  private log(message: string): void {
    this.events.log("info", `Ignored files: ${message}`);
  }
}
