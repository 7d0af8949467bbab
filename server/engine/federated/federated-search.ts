import type { ClusterCredentials, ClusterSettings, Settings } from "../../../shared/settings";
import type { Backend } from "../../backends/backend";
import { ClusterBackend } from "../../backends/cluster/cluster-backend";
import { Connection } from "../../backends/cluster/connection";
import { listFolders } from "../../backends/cluster/counts";
import { ClusterError, SEARCH_RETRY_POLICY, withRetries } from "../../backends/cluster/errors";
import { ExpiringCache } from "../../backends/cluster/expiring-cache";
import { exists, MATCH_ALL, not } from "../../backends/cluster/query/clause";
import type { Document } from "../../documents/document";
import type { Log } from "../../platform/errors";
import { findCheckouts, type WorkspaceFolder } from "./checkouts";
import { FederatedBackend } from "./federated-backend";
import type { Outcome } from "./federated-candidates";

interface Options {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  log: Log;
}

/**
 * Read-only access to a cluster, for federated search: the workspace and the cluster searched as one. The constructor
 * throws an InputError for a bad setting.
 */
export class FederatedSearch {
  private readonly connection: Connection;
  private readonly cluster: ClusterBackend;
  private readonly circuitBreaker: CircuitBreaker;
  private readonly closing = new AbortController();
  private readonly folderLists = new Map<string, ExpiringCache<string[]>>();
  private lastFailure?: string;

  constructor(private readonly options: Options) {
    this.connection = new Connection(options.cluster, options.credentials);
    this.cluster = new ClusterBackend(this.connection);
    this.circuitBreaker = new CircuitBreaker(() => this.cluster.fetchStatistics([], this.closing.signal));
  }

  /** Combines the cluster with `local`, which searches `folders`, unsaved edits included. */
  createBackend(
    local: Backend,
    folders: WorkspaceFolder[],
    { documents }: Pick<Settings, "documents">,
  ): Backend {
    const { cluster, connection } = this;
    return new FederatedBackend({
      local,
      cluster,
      connection,
      wanted: documents ? MATCH_ALL : not(exists("format")),
      checkouts: findCheckouts(folders, this.options.cluster.repos),
      getFolders: (repoKey, signal) => this.getFolders(repoKey, signal),
      attempt: (call) => this.attempt(call, folders.length > 0),
    });
  }

  content(uri: string, signal: AbortSignal): Promise<Document> {
    return this.cluster.content(uri, signal);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.connection.close();
  }

  private getFolders(repoKey: string, signal: AbortSignal): Promise<string[]> {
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
      const result = await this.circuitBreaker.run(call);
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

/**
 * Keeps every search from waiting for the timeout of an unresponsive cluster. After one timeout, calls fail at once
 * and probe the cluster in the background, until it responds again.
 */
class CircuitBreaker {
  private timeoutError?: ClusterError;
  private isProbing = false;

  constructor(private readonly probe: () => Promise<unknown>) {}

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.timeoutError) {
      if (!this.isProbing) void this.runProbe();
      throw this.timeoutError;
    }
    try {
      return await work();
    } catch (error) {
      if (isTimeout(error)) this.timeoutError = error;
      throw error;
    }
  }

  private async runProbe(): Promise<void> {
    this.isProbing = true;
    // Only a timeout keeps the circuit open. Other errors are fast, so a search can run into them itself.
    this.timeoutError = await this.probe().then(
      () => undefined,
      (error: unknown) => (isTimeout(error) ? error : undefined),
    );
    this.isProbing = false;
  }
}

function isTimeout(error: unknown): error is ClusterError {
  return error instanceof ClusterError && error.kind === "timeout";
}
