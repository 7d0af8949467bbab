export interface Status {
  /** "ready": everything found so far is searchable and the watcher is live. */
  state: "indexing" | "ready";
  files: number;
  skipped: number;
  /** Files read, of those to read, while indexing. */
  progress?: Progress;
  /** Why indexing has stopped for good. The state then stays "indexing" until the server is restarted. */
  failure?: string;
  segmenter: SegmenterStatus;
  folders: FolderStatus[];
}

export interface Progress {
  done: number;
  total: number;
}

export interface SegmenterStatus {
  /** "idle": no Han text has needed jieba lately. "fallback": Intl.Segmenter stands in, for `reason`. */
  state: "idle" | "loading" | "jieba" | "fallback";
  reason?: string;
}

export interface FolderStatus {
  uri: string;
  files: number;
  skipped: number;
  textBytes: number;
  indexBytes: number;
  segments: number;
  indexPath: string;
  /** "memory": another process writes this index, or the disk cannot be written, so changes stay in memory. */
  storage: "disk" | "memory";
  watching: "events" | "poll" | "off";
}

export interface FileRef {
  uri: string;
  /** Relative to its workspace folder, with "/". */
  path: string;
}

export interface SkippedFile extends FileRef {
  reason: string;
}

/** A file whose encoding was guessed without much evidence. */
export interface DoubtfulFile extends FileRef {
  encoding: string;
}

export interface FileVerdict {
  indexed: boolean;
  /** A sentence: how the file was read, or the rule or fault that keeps it out. */
  reason: string;
}
