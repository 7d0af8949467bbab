import { clearStoredIndex } from "../backends/embedded/store/removal";
import type { Log } from "../platform/errors";
import type { VerifierPool } from "../search/verify/verifier-pool";
import { LocalIndex } from "./local-index";
import type { WorkspaceFolder, WorkspaceIndex } from "./workspace-index";

export interface IndexRequest {
  folders: WorkspaceFolder[];
  indexDir?: string;
  log: Log;
}

/** Where a command gets its index: from the disk, or from the server that it runs in. */
export interface IndexProvider {
  /** A server's threads, which outlive a command. */
  readonly pool?: VerifierPool;
  /** How much a command may index of the files that it names. That work holds up the thread that searches. */
  readonly maxNamedBytes?: number;
  /** Once the index has settled, it has every change made before this call. */
  open(request: IndexRequest): WorkspaceIndex;
  /** Removes a folder's stored indexes. Returns false if there was none. */
  clear(indexDir: string | undefined, root: string): Promise<boolean>;
}

const ignore = (): void => undefined;

/** For a command in a process of its own: it opens the stored index, and compares it with the disk once. */
export const STORED_INDEXES: IndexProvider = {
  open({ folders, indexDir, log }) {
    const index = new LocalIndex(
      { indexDir, live: false },
      { log, onStatusChange: ignore, onIndexChange: ignore },
    );
    index.setFolders(folders);
    return index;
  },
  clear: clearStoredIndex,
};
