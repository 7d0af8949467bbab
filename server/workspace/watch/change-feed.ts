import { errorCode, type Log, errorMessage } from "../../platform/errors";
import type { FolderTree } from "../crawl/folder-tree";
import { type PendingPaths, WHOLE_TREE } from "../pending-paths";
import type { FolderWatcher } from "./folder-watcher";
import { isOnLocalDisks } from "./local-disks";

/** One save causes several events. This delay lets one crawl handle them all. */
const DEBOUNCE_MS = 2;
const ROOT_CHECK_MS = 1000;
const REMEDIES: Partial<Record<string, string>> = {
  ENOSPC:
    "Raise the limit on watches (sudo sysctl fs.inotify.max_user_watches=524288) or exclude large folders",
  EMFILE:
    "Raise the limit on open files (ulimit -n; on Linux also sysctl fs.inotify.max_user_instances) or exclude large folders",
  ENFILE: "Raise the system's limit on open files or exclude large folders",
  ERR_UNC_HOST_NOT_ALLOWED: "Add the host to VS Code's security.allowedUNCHosts",
};

/** Adds paths that may have changed to the pending paths, from watcher events or else by polling. */
export class ChangeFeed {
  /** Real paths for which a write was reported, until they are crawled. */
  private readonly written = new Set<string>();
  private watcher?: FolderWatcher;
  /** The tree, and its version, that the watcher was last synced with. */
  private synced?: { tree: FolderTree; version: number; isLocal?: boolean };
  private failed = false;
  /** Undefined during a crawl, when it is not known which paths matter. */
  private tree?: FolderTree;
  private readonly rootCheck: NodeJS.Timeout;

  constructor(
    private readonly root: string,
    private readonly pending: PendingPaths,
    private readonly log: Log,
  ) {
    this.rootCheck = setInterval(() => {
      if (this.tree?.hasRootChanged()) pending.add(WHOLE_TREE, 0);
    }, ROOT_CHECK_MS).unref();
  }

  /** Whether the watcher has failed. The feed then polls from that point on. */
  get hasFallenBack(): boolean {
    return this.failed;
  }

  /** Of the paths about to be crawled, returns those for which a write was reported. */
  beginCrawl(due: ReadonlySet<string>): Set<string> {
    this.tree = undefined;
    const written = new Set([...this.written].filter((path) => due.has(path) || due.has(WHOLE_TREE)));
    for (const path of written) this.written.delete(path);
    return written;
  }

  /**
   * Watches the tree that was just crawled. Newly watched folders are crawled again, since they may have
   * changed before their watch began.
   */
  async follow(tree: FolderTree, signal: AbortSignal): Promise<void> {
    this.tree = tree;
    const { watch, pollSeconds } = tree.scope.settings;
    if (watch === "events" && !this.failed) await this.watch(tree, signal);
    const polling = watch === "poll" || this.failed;
    if (polling) await this.stopWatching();
    for (const path of polling ? [WHOLE_TREE] : (this.watcher?.unwatchable ?? [])) {
      this.pending.add(path, pollSeconds * 1000);
    }
  }

  /**
   * Resolves once every path that changed before the call is pending. False if events cannot vouch for that, so that
   * only a full crawl finds the changes. Calls must not overlap each other or a crawl.
   */
  async flush(): Promise<boolean> {
    const { tree, watcher, synced } = this;
    if (!tree || !watcher || !synced) return false;
    synced.isLocal ??= isOnLocalDisks(tree);
    if (!synced.isLocal || tree.hasRootChanged() || tree.haveOuterRulesChanged()) return false;
    // Folders that cannot be watched are always pending, as is the whole tree once the watcher has failed.
    return watcher.flush(tree);
  }

  async close(): Promise<void> {
    clearInterval(this.rootCheck);
    await this.stopWatching();
  }

  private async watch(tree: FolderTree, signal: AbortSignal): Promise<void> {
    this.watcher ??= await this.createWatcher();
    const isCurrent = this.synced?.tree === tree && this.synced.version === tree.version;
    if (isCurrent && !this.watcher.hasDisplaced) return;
    this.synced = { tree, version: tree.version };
    const added = await this.watcher.sync(tree.realRoot, tree.foldersToWatch(), signal);
    for (const folder of added) this.pending.addUrgent(tree.isAffectedBy(folder) ? folder : WHOLE_TREE);
  }

  private async createWatcher(): Promise<FolderWatcher> {
    // Imported lazily, so that a process that does not watch never loads chokidar.
    const { FolderWatcher } = await import("./folder-watcher");
    return new FolderWatcher({
      onPathEvent: (path, written) => {
        if (this.tree && !this.tree.isAffectedBy(path)) return;
        if (written) this.written.add(path);
        this.pending.add(path, DEBOUNCE_MS);
      },
      onEventsLost: () => this.pending.noteLostEvents(),
      onError: (error) => this.fallBack(error),
    });
  }

  private fallBack(error: unknown): void {
    if (this.failed) return;
    this.failed = true;
    const remedy = REMEDIES[errorCode(error) ?? ""];
    this.log(
      "warning",
      `Cannot watch ${this.root} for changes, so it is rescanned every xun.pollSeconds instead: ${errorMessage(error)}.` +
        (remedy ? ` ${remedy}, then restart the server.` : ""),
    );
    this.pending.noteLostEvents();
  }

  private async stopWatching(): Promise<void> {
    await this.watcher?.close();
    this.watcher = undefined;
    this.synced = undefined;
  }
}
