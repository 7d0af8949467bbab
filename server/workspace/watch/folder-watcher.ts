// Watches folders through chokidar, and detects when the system may have dropped events. This is the only
// module that imports chokidar, and it is loaded lazily.
import { basename, dirname, join, normalize, sep } from "node:path";
import { FSWatcher } from "chokidar";
import { errorCode } from "../../platform/errors";
import { canList, formatIdentity, isWithin, tryLstat } from "../disk";

/**
 * Folders per chokidar instance. Its unwatch() leaves a record that slows every later event, so a folder is
 * dropped by replacing its group. One instance per folder would more than double the memory.
 */
const GROUP_SIZE = 64;
/**
 * On macOS and Windows one watch covers a whole tree. On Windows, a watch on each folder would also prevent
 * renaming its parents.
 */
const HAS_RECURSIVE_WATCH = process.platform === "darwin" || process.platform === "win32";

/**
 * This many events at once suggest an overflow. It is far below inotify's default queue of 16,384, and about
 * where a full crawl becomes cheaper than crawling each path. macOS does not document its queue's length, so
 * the threshold is lower there.
 */
const OVERFLOW_EVENTS = process.platform === "darwin" ? 500 : 2000;
const MACOS_WINDOW_MS = 1000;

interface WatchListener {
  /** An event for this absolute path. `written` is true if its content changed, rather than its name. */
  onPathEvent: (path: string, written: boolean) => void;
  /** Events may have been lost. */
  onEventsLost: () => void;
  /** Events can no longer be relied on. */
  onError: (error: unknown) => void;
}

/** Watches exactly the real folders that it is given, so it applies no ignore rules itself. */
export class FolderWatcher {
  /** Folders whose names chokidar cannot handle. The caller must poll them. */
  unwatchable: string[] = [];
  private readonly watched = new Map<string, { identity: string; group: WatchGroup }>();
  /** Watched folders that were moved or removed. Their watches moved or ended with them, and must be reopened. */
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
   * Updates the watches to match `folders`, which maps each folder to its identity. Returns the newly watched
   * folders, in which changes since the crawl went unreported. Calls must not overlap each other or close().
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
      // Chokidar shares one system watch per folder among its instances, so the remaining folders miss no event.
      const staying = group.folders.filter((folder) => this.watched.has(folder));
      const identities = new Map(staying.map((folder) => [folder, this.watched.get(folder)?.identity ?? ""]));
      if (staying.length > 0) await this.open(staying, identities, false);
      await group.close();
    }
    // Removing a watch also puts an event in the kernel's queue.
    if (folders.length > 0) overflowDetector.count(folders.length);
  }

  /**
   * A watch fails with a permission error on an unreadable folder, and on Windows when its folder is deleted.
   * The crawl handles both. Any other permission error, as from a network share, leaves a folder unwatched.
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
    // Windows sends no name when its buffer, which holds a few dozen names, has overflowed.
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
    // An event on a watched folder itself carries the folder's own name, and its parent may not be watched.
    const isAboutFolder = name === basename(folder) && !this.watched.has(dirname(folder));
    for (const moved of isAboutFolder ? [path, folder] : [path]) {
      if (this.watched.has(moved)) this.displaced.add(moved);
      this.listener.onPathEvent(moved, false);
    }
  }
}

/** Chokidar cannot handle names that are not UTF-8, and treats a backslash as a separator on every system. */
function canWatch(folder: string): boolean {
  return folder.isWellFormed() && (sep === "\\" || !folder.includes("\\"));
}

interface GroupListener {
  /** `name` is null if the system does not say what changed. */
  onEvent: (kind: string, folder: string, name: string | null) => void;
  onError: (error: unknown, group: WatchGroup) => void;
}

/**
 * One chokidar instance, which watches some folders and forwards their raw events.
 *
 * By default chokidar lists each folder and stats each entry to keep its own copy of the tree, at several
 * times the cost of our crawl. Its high-level events are not usable either: they compare only size and mtime.
 */
class WatchGroup extends FSWatcher {
  readonly whenReady: Promise<void>;

  constructor(
    readonly folders: readonly string[],
    recursive: boolean,
    { onEvent, onError }: GroupListener,
  ) {
    const spelledByChokidar = new Set(folders.map((folder) => folder.replaceAll("\\", "/")));
    super({
      backend: recursive ? "native-recursive" : "native",
      depth: recursive ? undefined : 0,
      ignored: (path) => !spelledByChokidar.has(path),
      ignoreInitial: true,
      followSymlinks: false,
      atomic: false,
    });
    this.on("raw", (kind, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (watchedPath !== undefined) onEvent(kind, watchedPath, name);
    });
    this.on("error", (error) => onError(error, this));
    this.whenReady = new Promise((resolve) => this.once("ready", resolve));
    if (this.options.backend === "polling") onError(new Error("CHOKIDAR_USEPOLLING is set"), this);
    this.add([...folders]);
  }

  /**
   * Stops chokidar from listing folders, which no option does. The method is marked internal: if it is
   * removed, the type check fails, and watching becomes slower but stays correct.
   */
  override createScanStream(): undefined {
    return undefined;
  }
}

/**
 * The system drops events when its queue overflows, and on Linux and macOS libuv does not pass on the
 * overflow notice. A burst of events is therefore taken as a sign of loss. libuv drains inotify's queue in
 * one turn of the event loop; macOS delivers events in batches, so they are counted over a second.
 */
class OverflowDetector {
  readonly listeners = new Set<() => void>();
  private events = 0;

  count(events: number): void {
    // Windows reports an overflow itself.
    if (process.platform === "win32") return;
    if (this.events === 0) {
      if (process.platform === "darwin") setTimeout(() => this.endWindow(), MACOS_WINDOW_MS).unref();
      else setImmediate(() => this.endWindow());
    }
    this.events += events;
  }

  private endWindow(): void {
    const mayHaveOverflowed = this.events >= OVERFLOW_EVENTS;
    this.events = 0;
    if (mayHaveOverflowed) for (const listener of this.listeners) listener();
  }
}

/** One per thread, like the kernel's queue: an overflow caused by one workspace folder loses events of all. */
const overflowDetector = new OverflowDetector();
