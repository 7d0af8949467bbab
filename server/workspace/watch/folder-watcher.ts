// Watches folders through chokidar, and detects when the system may have dropped events. This is the only
// module that imports chokidar, and it is loaded lazily.
import { basename, dirname, join, normalize, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { FSWatcher } from "chokidar";
import { errorCode } from "../../platform/errors";
import type { FolderTree } from "../crawl/folder-tree";
import { canList, formatIdentity, IS_WINE, isWithin, tryLstat } from "../disk";
import { Cookie, findCookieFolder } from "./cookie";

/** The thread answers other calls after opening this many watches. */
const WATCHES_PER_SLICE = 256;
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
  private readonly watched = new Map<string, { identity: string; close?: () => unknown }>();
  /** Watched folders that were moved or removed. Their watches moved or ended with them, and must be reopened. */
  private readonly displaced = new Set<string>();
  private readonly singleFolders: RawWatcher;
  private failed = false;
  private cookie?: Cookie;

  constructor(private readonly listener: WatchListener) {
    overflowDetector.listeners.add(listener.onEventsLost);
    this.singleFolders = this.createRawWatcher();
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
    for (const [index, folder] of added.entries()) {
      if (index % WATCHES_PER_SLICE === WATCHES_PER_SLICE - 1) await nextTurn();
      if (this.failed || signal.aborted) break;
      await this.open(folder, folders.get(folder) ?? "", HAS_RECURSIVE_WATCH && folder === root);
    }
    return added;
  }

  /**
   * Resolves once the listener has heard of every change made before the call, or of a loss of events. False if that
   * cannot be known. Calls must not overlap each other, sync() or close().
   */
  async flush(tree: FolderTree): Promise<boolean> {
    const isFlushed = await (HAS_RECURSIVE_WATCH ? this.awaitCookie(tree) : drainInotify());
    overflowDetector.check();
    return isFlushed;
  }

  async close(): Promise<void> {
    overflowDetector.listeners.delete(this.listener.onEventsLost);
    await this.drop([...this.watched.keys()]);
    await this.singleFolders.close();
  }

  private async awaitCookie(tree: FolderTree): Promise<boolean> {
    // Folders outside the root have watches of their own, whose events keep no order with the cookie's.
    const folder = tree.hasOuterLinks() ? undefined : findCookieFolder(tree);
    if (folder === undefined) return false;
    this.cookie = new Cookie(folder);
    return this.cookie.arrived;
  }

  private createRawWatcher(recursiveRoot?: string): RawWatcher {
    return new RawWatcher(recursiveRoot, {
      onEvent: (kind, folder, name) => this.handleEvent(kind, normalize(folder), name),
      onError: (error) => {
        if (this.isHarmless(error)) return;
        this.failed = true;
        this.listener.onError(error);
      },
    });
  }

  private async open(folder: string, identity: string, isRecursive: boolean): Promise<void> {
    // Recorded first, since judging an error takes the identity.
    this.watched.set(folder, { identity });
    if (!isRecursive) {
      this.watched.set(folder, { identity, close: this.singleFolders.watchFolder(folder) });
      return;
    }
    const tree = this.createRawWatcher(folder);
    this.watched.set(folder, { identity, close: () => tree.close() });
    await new Promise<void>((resolve) => tree.once("ready", resolve).add(folder));
  }

  private async drop(folders: string[]): Promise<void> {
    for (const folder of folders) {
      await this.watched.get(folder)?.close?.();
      this.watched.delete(folder);
    }
    // Removing a watch also puts an event in the kernel's queue.
    if (folders.length > 0) overflowDetector.count(folders.length);
  }

  /**
   * A watch fails with a permission error on an unreadable folder, and on Windows when its folder is deleted.
   * The crawl handles both. Any other permission error, as from a network share, leaves a folder unwatched.
   */
  private isHarmless(error: unknown): boolean {
    if (errorCode(error) !== "EPERM" && errorCode(error) !== "EACCES") return false;
    const { syscall, path } = error as NodeJS.ErrnoException;
    if (syscall !== "watch") return true;
    const isLost = (folder: string): boolean =>
      !canList(folder) || formatIdentity(tryLstat(folder)) !== this.watched.get(folder)?.identity;
    return (path !== undefined && this.watched.has(path) ? [path] : [...this.watched.keys()]).some(isLost);
  }

  private handleEvent(kind: string, folder: string, name: string | null): void {
    overflowDetector.count(1);
    // Windows sends no name when its buffer, which holds a few dozen names, has overflowed.
    if (name === null) {
      this.listener.onEventsLost();
      this.cookie?.settle(false);
      return;
    }
    if (this.cookie && name.endsWith(this.cookie.name)) {
      this.cookie.settle(true);
      return;
    }
    // Bytes that are not UTF-8 have been replaced in the name, so the file has to be found by listing its folder.
    if (name.includes("\ufffd")) {
      this.listener.onPathEvent(folder, false);
      return;
    }
    const path = join(folder, name);
    // Wine goes on reporting the entries of a renamed folder under its old name.
    if (IS_WINE && !tryLstat(dirname(path))) this.listener.onEventsLost();
    if (kind === "change") {
      // Windows reports a folder as changed along with each of its entries.
      if (!(HAS_RECURSIVE_WATCH && tryLstat(path)?.isDirectory())) this.listener.onPathEvent(path, true);
      return;
    }
    // An event on a watched folder itself carries the folder's own name. Chokidar also reopens the watch when an
    // entry of that name goes, and loses the events in between.
    for (const moved of name === basename(folder) ? [path, folder] : [path]) {
      if (this.watched.has(moved)) this.displaced.add(moved);
      this.listener.onPathEvent(moved, false);
    }
  }
}

/** Linux queues an event before the call that causes it returns, and the event loop's poll phase empties the queue. */
async function drainInotify(): Promise<boolean> {
  // This turn's poll phase may have begun before the call. The next one has not.
  await nextTurn();
  await nextTurn();
  return process.platform === "linux";
}

/** Chokidar cannot handle names that are not UTF-8, and treats a backslash as a separator on every system. */
function canWatch(folder: string): boolean {
  return folder.isWellFormed() && (sep === "\\" || !folder.includes("\\"));
}

const ignoreEvent = (): void => undefined;

interface RawListener {
  /** `name` is null if the system does not say what changed. */
  onEvent: (kind: string, folder: string, name: string | null) => void;
  onError: (error: unknown) => void;
}

/**
 * A chokidar instance that forwards raw events: of the tree at `recursiveRoot` once that is added, or else of single
 * folders.
 *
 * By default chokidar lists each folder and stats each entry to keep its own copy of the tree, at several
 * times the cost of our crawl. Its high-level events are not usable either: they compare only size and mtime.
 */
class RawWatcher extends FSWatcher {
  constructor(recursiveRoot: string | undefined, { onEvent, onError }: RawListener) {
    const spelledByChokidar = recursiveRoot?.replaceAll("\\", "/");
    super({
      backend: recursiveRoot === undefined ? "native" : "native-recursive",
      ignored: (path) => path !== spelledByChokidar,
      ignoreInitial: true,
      followSymlinks: false,
      atomic: false,
    });
    this.on("raw", (kind, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (watchedPath !== undefined) onEvent(kind, watchedPath, name);
    });
    this.on("error", onError);
    if (this.options.backend === "polling") onError(new Error("CHOKIDAR_USEPOLLING is set"));
  }

  /**
   * Returns a function that ends the watch. This is the part of add() that watches. The rest tracks the folder for
   * the high-level events, which more than doubles the memory, and cannot be undone: unwatch() leaves a record that
   * slows every later event. The method is marked internal: if it changes, the type check fails.
   */
  watchFolder(folder: string): (() => unknown) | undefined {
    return this.handler.subscribePath(folder, ignoreEvent);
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

  /** Tells the listeners of a burst so far, without waiting for the window to end. */
  check(): void {
    if (this.events >= OVERFLOW_EVENTS) for (const listener of this.listeners) listener();
  }

  private endWindow(): void {
    this.check();
    this.events = 0;
  }
}

/** One per thread, like the kernel's queue: an overflow caused by one workspace folder loses events of all. */
const overflowDetector = new OverflowDetector();
