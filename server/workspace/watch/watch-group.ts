import { FSWatcher } from "chokidar";

export interface GroupListener {
  /** `name` is null if the system does not say what changed. */
  onEvent: (kind: string, folder: string, name: string | null) => void;
  onError: (error: unknown, group: WatchGroup) => void;
}

/**
 * Holds the system's watches on some folders and passes their raw events on, as hints for our own stat.
 *
 * Left to itself, chokidar lists each folder and stats each entry, at several times the cost of our crawl, to
 * keep a second picture of the tree. Its own events would not do either: they go by size and mtime.
 */
export class WatchGroup extends FSWatcher {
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
   * Chokidar lists folders through this method, and lists nothing when it gives no stream. No option does the
   * same. It is marked internal: should it go, the type check says so, and watching is slower but right.
   */
  override createScanStream(): undefined {
    return undefined;
  }
}
