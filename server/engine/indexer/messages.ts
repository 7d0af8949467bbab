// The messages between the main thread, which searches, and the indexer thread, which crawls, watches and writes.
import type { FolderSettings } from "../../../shared/settings";
import type { DoubtfulFile, FileVerdict, FolderStatus, Progress, SkippedFile } from "../../../shared/status";
import type { PublishedSegment } from "../../backends/embedded/format/segment";
import type { Log } from "../../platform/errors";
import type { StampReadAhead } from "../../platform/file-entry";
import type { Subtree } from "../../workspace/crawl/coverage";

/** The indexer thread's `workerData`. */
export interface ThreadStart {
  /** If not, the thread loads the indexer at once, while the main thread is still loading too. */
  mayUseCheckpoint: boolean;
}

/** The first message to the indexer thread. Each later one is a `Call`. */
export interface IndexerOptions {
  indexDir?: string;
  /** Watch the folders, instead of reading them once. */
  live: boolean;
  /** Index the files that ignore files and the exclude settings leave out, instead of the others. */
  takesIgnored?: boolean;
}

export interface FolderSetup {
  root: string;
  realRoot: string;
  /** Where its index is stored. It is read only when the folder is new. */
  indexPath: string;
  settings: FolderSettings;
}

export interface FolderReport {
  root: string;
  isBusy: boolean;
  progress?: Progress;
  status: Omit<FolderStatus, "uri">;
}

export interface Publication {
  root: string;
  segments: PublishedSegment[];
  /** False if only the segments changed, as after a merge, and not the files in them. */
  changesResults: boolean;
}

/** What a borrower learns once a folder's index has caught up with the disk. */
export interface Coverage {
  /** Whether the index has the very files that the borrower would find. */
  isCovered: boolean;
  /** Whether it would have, if the borrower wanted the whole folder. */
  isRootCovered: boolean;
  /** How many files there were skipped without being read, and so are in no segment. */
  unread: number;
  warnings: readonly string[];
}

/** A call with an optional root is for all folders without one. */
export interface IndexerCalls {
  /** Answers once the stored indexes of new folders have been published. */
  setFolders(folders: FolderSetup[]): Promise<void>;
  refresh(root: string, path: string): void;
  discard(root: string, segmentId: string, cause: string): void;
  /** Checks the stored indexes in full, as a server does when it opens one, and repairs them. */
  verify(root?: string): void;
  /** Undefined if the folder is gone, or its changes cannot be indexed. */
  catchUp(root: string, subtree: Subtree): Promise<Coverage | undefined>;
  /** Only shows that the thread is alive. */
  ping(): void;
  settled(): Promise<void>;
  /** Does not wait for documents to be extracted. */
  textsSettled(): Promise<void>;
  skipped(): SkippedFile[];
  doubtful(): DoubtfulFile[];
  why(root: string, path: string): FileVerdict;
  /** Whether a rule keeps the path out of the index. */
  isRuledOut(root: string, path: string): boolean;
  reindex(reindexId: number, root?: string): Promise<void>;
  cancelReindex(reindexId: number): void;
  optimize(root?: string): Promise<void>;
  clear(root?: string): Promise<void>;
  close(): Promise<void>;
}

export interface Call {
  id: number;
  method: keyof IndexerCalls;
  args: unknown[];
}

/** One message, so that no search sees segments without the report that says whether they are complete. */
export interface StateEvent {
  kind: "state";
  publications: Publication[];
  reports: FolderReport[];
}

export type IndexerEvent =
  | StateEvent
  | { kind: "readAhead"; root: string; lists: StampReadAhead[] }
  | { kind: "log"; entry: Parameters<Log> }
  | { kind: "answer"; id: number; value: unknown }
  | { kind: "failure"; id: number; message: string; isInputError: boolean };
