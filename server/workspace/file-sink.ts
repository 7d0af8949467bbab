import type { FileChanges } from "../platform/file-entry";

/** What a tracker keeps in step with a folder. */
export interface FileSink {
  /** The files that the sink holds, with the stamps that they were given with. */
  readonly stamps: ReadonlyMap<string, number>;
  /** Resolves once `stamps` shows the changes. Calls never overlap. */
  apply(changes: FileChanges): Promise<void>;
}
