import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import type { Backend } from "../../backends/backend";
import { ClusterBackend } from "../../backends/cluster/cluster-backend";
import { ClusterError } from "../../backends/cluster/cluster-error";
import { Connection } from "../../backends/cluster/connection";
import { listFolders } from "../../backends/cluster/counts";
import { ExpiringCache } from "../../backends/cluster/expiring-cache";
import { SEARCH_RETRY_POLICY, withRetries } from "../../backends/cluster/retry";
import type { Log } from "../../platform/errors";
import { checkoutsOf, type WorkspaceFolder } from "./checkouts";
import { FederatedBackend } from "./federated-backend";
import type { Outcome } from "./federated-candidates";
import { OutageGuard } from "./outage";

interface Options {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  log: Log;
}

/** The engine's door to a cluster. It only ever reads. The constructor throws an InputError for a bad setting. */
export class FederatedSearch {
  private readonly connection: Connection;
  private readonly cluster: ClusterBackend;
  private readonly guard: OutageGuard;
  private readonly closing = new AbortController();
  private readonly folderLists = new Map<string, ExpiringCache<string[]>>();
  private lastFailure?: string;

  constructor(private readonly options: Options) {
    this.connection = new Connection(options.cluster, options.credentials);
    this.cluster = new ClusterBackend(this.connection);
    this.guard = new OutageGuard(() => this.cluster.survey([], this.closing.signal));
  }

  /** `local` searches `folders`, unsaved edits included. */
  backendWith(local: Backend, folders: WorkspaceFolder[]): Backend {
    const { cluster, connection } = this;
    return new FederatedBackend({
      local,
      cluster,
      connection,
      checkouts: checkoutsOf(folders, this.options.cluster.repos),
      foldersOf: (repoKey, signal) => this.foldersOf(repoKey, signal),
      attempt: (call) => this.attempt(call, folders.length > 0),
    });
  }

  content(uri: string, signal: AbortSignal): Promise<string> {
    return this.cluster.content(uri, signal);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.connection.close();
  }

  private foldersOf(repoKey: string, signal: AbortSignal): Promise<string[]> {
    const list = this.folderLists.get(repoKey) ?? new ExpiringCache();
    this.folderLists.set(repoKey, list);
    return list.get(() =>
      withRetries(SEARCH_RETRY_POLICY, signal, () => listFolders(this.connection, repoKey, signal)),
    );
  }

  private async attempt<Result>(
    call: () => Promise<Result>,
    hasLocalFiles: boolean,
  ): Promise<Outcome<Result>> {
    try {
      const result = await this.guard.run(call);
      this.lastFailure = undefined;
      return { result };
    } catch (error) {
      if (!(error instanceof ClusterError) || !hasLocalFiles) throw error;
      if (error.message !== this.lastFailure) this.options.log("info", error.message);
      this.lastFailure = error.message;
      return { notice: `${error.message} Its files are missing from these results.` };
    }
  }
}
