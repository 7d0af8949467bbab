import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import type { Backend } from "../../backends/backend";
import { ClusterBackend } from "../../backends/cluster/cluster-backend";
import { ClusterError } from "../../backends/cluster/cluster-error";
import { Connection } from "../../backends/cluster/connection";
import { listFolders } from "../../backends/cluster/counts";
import { Recent } from "../../backends/cluster/recent";
import { WHILE_TYPING, withRetries } from "../../backends/cluster/retry";
import type { Log } from "../../platform/errors";
import { checkoutsOf, type WorkspaceFolder } from "./checkouts";
import { OutageGuard } from "./outage";
import { TeamBackend } from "./team-backend";
import type { Outcome } from "./team-candidates";

interface Options {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  log: Log;
}

/** The engine's door to a cluster. It only ever reads. The constructor throws an InputError for a bad setting. */
export class TeamSearch {
  private readonly connection: Connection;
  private readonly cluster: ClusterBackend;
  private readonly guard: OutageGuard;
  private readonly closing = new AbortController();
  private readonly folderLists = new Map<string, Recent<string[]>>();
  private lastFailure?: string;

  constructor(private readonly options: Options) {
    this.connection = new Connection(options.cluster, options.credentials);
    this.cluster = new ClusterBackend(this.connection);
    this.guard = new OutageGuard(() => this.cluster.survey([], this.closing.signal));
  }

  /** `local` searches `folders`, unsaved edits included. */
  backendWith(local: Backend, folders: WorkspaceFolder[]): Backend {
    const { cluster, connection } = this;
    return new TeamBackend({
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
    const list = this.folderLists.get(repoKey) ?? new Recent();
    this.folderLists.set(repoKey, list);
    return list.get(() =>
      withRetries(WHILE_TYPING, signal, () => listFolders(this.connection, repoKey, signal)),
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
