export interface FileEntry {
  /** Relative to the folder, with "/". */
  path: string;
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
  /** A whole number below 2^53 that differs whenever the file's content may differ. */
  stamp: number;
}

export interface FileChanges {
  /** New files, and files to read again; sorted by path. */
  changed: FileEntry[];
  removed: string[];
}

/** The stamp of each known file, by relative path. A Map will do. */
export interface FileStamps {
  readonly size: number;
  get(path: string): number | undefined;
  has(path: string): boolean;
  keys(): Iterable<string>;
  /** The file's size, if a `StampReadAhead` has just found it to be a regular file with its known stamp. */
  findUnchangedSize?(path: string): number | undefined;
}

/** Known files whose stamps another thread reads from the disk during a crawl, which can then pass over them. */
export interface StampReadAhead {
  /** Relative paths, joined by NUL: one string is much cheaper to send than many. */
  paths: string;
  /** For each path, in shared memory: its stamp on disk, or one of `READ_AHEAD`. */
  stamps: Float64Array;
}

/** A path is open until a thread takes it on, and is taken if it needs no reading or yields no stamp. */
export const READ_AHEAD = { open: 0, taken: -1 };
