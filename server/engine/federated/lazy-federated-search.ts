import { isDeepStrictEqual } from "node:util";
import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import type { Log } from "../../platform/errors";
import type { FederatedSearch } from "./federated-search";

/**
 * Holds the FederatedSearch for the current settings. Its code and the client library load only if a cluster is set.
 */
export class LazyFederatedSearch {
  private current?: {
    options: { cluster: ClusterSettings; credentials: ClusterCredentials };
    search: Promise<FederatedSearch>;
  };

  constructor(private readonly log: Log) {}

  async get(cluster: ClusterSettings, credentials: ClusterCredentials): Promise<FederatedSearch | undefined> {
    const options = { cluster, credentials };
    if (this.current && !isDeepStrictEqual(options, this.current.options)) void this.close();
    if (cluster.url === "") return undefined;
    this.current ??= {
      options,
      search: import("./federated-search").then(
        ({ FederatedSearch }) => new FederatedSearch({ ...options, log: this.log }),
      ),
    };
    return this.current.search;
  }

  async close(): Promise<void> {
    const search = this.current?.search;
    this.current = undefined;
    // If the setup failed, the searches have already reported why, and there is nothing to close.
    await search?.then((opened) => opened.close()).catch(() => undefined);
  }
}
