import { basename, dirname, join, normalize, sep } from "node:path";
import { errorCode } from "../../platform/errors";
import { canList, formatIdentity, isWithin, tryLstat } from "../disk";
import { overflowDetector } from "./event-flood";
import { type GroupListener, WatchGroup } from "./watch-group";

/**
 * Chokidar's unwatch() leaves a record that slows every later event, so a folder is dropped by replacing its
 * group. A group for each folder would more than double the memory.
 */
const GROUP_SIZE = 64;
/** There one watch covers a tree; on Windows, a watch on each folder would keep its parents from being renamed. */
const HAS_RECURSIVE_WATCH = process.platform === "darwin" || process.platform === "win32";

interface WatchListener {
  /** Something happened at this absolute path. `written`: to its content, rather than to its name. */
  onPathEvent: (path: string, written: boolean) => void;
  /** Events may have been lost. */
  onEventsLost: () => void;
  /** Events can no longer be relied on. */
  onError: (error: unknown) => void;
}

/** Watches exactly the real folders that it is given, so it needs no rules of its own. */
export class FolderWatcher {
  /** Folders whose names chokidar cannot take; the owner has to poll them. */
  unwatchable: string[] = [];
  private readonly watched = new Map<string, { identity: string; group: WatchGroup }>();
  /** A watch follows its folder when that is moved, and ends when it is removed. */
  private readonly displaced = new Set<string>();
  private readonly groupListener: GroupListener;
  private failed = false;

  constructor(private readonly listener: WatchListener) {
    overflowDetector.listeners.add(listener.onEventsLost);
    this.groupListener = {
      onEvent: (kind, folder, name) => this.handleEvent(kind, normalize(folder), name),
      onError: (error, group) => {
        if (this.isHarmless(error, group)) return;
        this.failed = true;
        listener.onError(error);
      },
    };
  }

  get hasDisplaced(): boolean {
    return this.displaced.size > 0;
  }

  /**
   * Brings the watches in line with `folders`, which maps each to its identity. Returns those newly watched:
   * whatever happened in them since they were crawled went unreported. Calls must not overlap, nor with close().
   */
  async sync(root: string, folders: ReadonlyMap<string, string>, signal: AbortSignal): Promise<string[]> {
    const isCovered = (folder: string): boolean =>
      HAS_RECURSIVE_WATCH && isWithin(dirname(folder), (at) => at === root);
    const displaced = new Set(this.displaced);
    this.displaced.clear();
    const isStale = (folder: string, identity: string): boolean =>
      folders.get(folder) !== identity || (displaced.size > 0 && isWithin(folder, (at) => displaced.has(at)));
    await this.drop(
      [...this.watched].flatMap(([folder, { identity }]) => (isStale(folder, identity) ? folder : [])),
    );

    const missing = [...folders.keys()].filter((folder) => !this.watched.has(folder) && !isCovered(folder));
    this.unwatchable = missing.filter((folder) => !canWatch(folder));
    const added = missing.filter(canWatch);
    const recursiveRoot = HAS_RECURSIVE_WATCH && added.includes(root) ? root : undefined;
    if (recursiveRoot !== undefined) await this.open([recursiveRoot], folders, true);
    const grouped = added.filter((folder) => folder !== recursiveRoot);
    for (let at = 0; at < grouped.length && !this.failed && !signal.aborted; at += GROUP_SIZE) {
      await this.open(grouped.slice(at, at + GROUP_SIZE), folders, false);
    }
    return added;
  }

  async close(): Promise<void> {
    overflowDetector.listeners.delete(this.listener.onEventsLost);
    await this.drop([...this.watched.keys()]);
  }

  private async open(
    members: string[],
    identities: ReadonlyMap<string, string>,
    recursive: boolean,
  ): Promise<void> {
    const group = new WatchGroup(members, recursive, this.groupListener);
    for (const folder of members) this.watched.set(folder, { identity: identities.get(folder) ?? "", group });
    await group.whenReady;
  }

  private async drop(folders: string[]): Promise<void> {
    const groups = new Set(folders.flatMap((folder) => this.watched.get(folder)?.group ?? []));
    for (const folder of folders) this.watched.delete(folder);
    for (const group of groups) {
      // Chokidar shares one system watch among all who name a folder, so those that stay miss nothing.
      const staying = group.folders.filter((folder) => this.watched.has(folder));
      const identities = new Map(staying.map((folder) => [folder, this.watched.get(folder)?.identity ?? ""]));
      if (staying.length > 0) await this.open(staying, identities, false);
      await group.close();
    }
    // The end of each watch takes a place in the queue too.
    if (folders.length > 0) overflowDetector.count(folders.length);
  }

  /**
   * A watch is refused on a folder that cannot be read, and on Windows ends with a refusal when its folder is
   * deleted. The crawl deals with both. Any other refusal, as from a network share, leaves a folder unwatched.
   */
  private isHarmless(error: unknown, { folders }: WatchGroup): boolean {
    if (errorCode(error) !== "EPERM" && errorCode(error) !== "EACCES") return false;
    const { syscall, path } = error as NodeJS.ErrnoException;
    if (syscall !== "watch") return true;
    const isLost = (folder: string): boolean =>
      !canList(folder) || formatIdentity(tryLstat(folder)) !== this.watched.get(folder)?.identity;
    const named = folders.filter((folder) => folder === path);
    return (named.length > 0 ? named : folders).some(isLost);
  }

  private handleEvent(kind: string, folder: string, name: string | null): void {
    overflowDetector.count(1);
    // This is how Windows tells that its buffer, which holds some dozens of names, has overflowed.
    if (name === null) {
      this.listener.onEventsLost();
      return;
    }
    // Bytes that are not UTF-8 have been replaced in the name, so the file has to be found by listing its folder.
    if (name.includes("\ufffd")) {
      this.listener.onPathEvent(folder, false);
      return;
    }
    const path = join(folder, name);
    if (kind === "change") {
      // Windows reports a folder as changed along with each of its entries.
      if (!(HAS_RECURSIVE_WATCH && tryLstat(path)?.isDirectory())) this.listener.onPathEvent(path, true);
      return;
    }
    // What befalls a watched folder itself comes under its own name, and no parent may be there to tell of it.
    const isAboutFolder = name === basename(folder) && !this.watched.has(dirname(folder));
    for (const moved of isAboutFolder ? [path, folder] : [path]) {
      if (this.watched.has(moved)) this.displaced.add(moved);
      this.listener.onPathEvent(moved, false);
    }
  }
}

/** Chokidar takes no raw bytes, and reads a backslash as a separator on every system. */
function canWatch(folder: string): boolean {
  return folder.isWellFormed() && (sep === "\\" || !folder.includes("\\"));
}
