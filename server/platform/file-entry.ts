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
