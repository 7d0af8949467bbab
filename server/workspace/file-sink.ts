import type { FileChanges } from "../platform/file-entry";

/** Receives a folder's changes from a `FolderTracker`: the local index, or a push to a cluster. */
export interface FileSink {
  /** The stamp of each file in the sink, by relative path. */
  readonly stamps: ReadonlyMap<string, number>;
  /** Resolves once `stamps` reflects the changes. Calls never overlap. */
  apply(changes: FileChanges): Promise<void>;
}
