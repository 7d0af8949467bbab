// The messages between the main thread, which searches, and the indexer thread, which crawls, watches and writes.
import type { FolderSettings } from "../../../shared/settings";
import type { DoubtfulFile, FileVerdict, FolderStatus, Progress, SkippedFile } from "../../../shared/status";
import type { PublishedSegment } from "../../backends/embedded/format/segment";
import type { Log } from "../../platform/errors";
import type { StampReadAhead } from "../../platform/file-entry";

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

export interface IndexerCalls {
  /** Answers once the stored indexes of new folders have been published. */
  setFolders(folders: FolderSetup[]): Promise<void>;
  refresh(root: string, path: string): void;
  discard(root: string, segmentId: string, cause: string): void;
  /** Checks the stored indexes in full, as a server does when it opens one, and repairs them. */
  verify(): void;
  settled(): Promise<void>;
  /** Does not wait for documents to be extracted. */
  textsSettled(): Promise<void>;
  skipped(): SkippedFile[];
  doubtful(): DoubtfulFile[];
  why(root: string, path: string): FileVerdict;
  /** Whether a rule keeps the path out of the index. */
  isRuledOut(root: string, path: string): boolean;
  reindex(reindexId: number): Promise<void>;
  cancelReindex(reindexId: number): void;
  optimize(): Promise<void>;
  clear(): Promise<void>;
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
