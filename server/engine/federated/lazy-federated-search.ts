import { isDeepStrictEqual } from "node:util";
import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import type { Log } from "../../platform/errors";
import type { FederatedSearch } from "./federated-search";

/** The cluster that the settings name, if any. Its code is not even loaded otherwise. */
export class LazyFederatedSearch {
  private current?: {
    options: { cluster: ClusterSettings; credentials: ClusterCredentials };
    team: Promise<FederatedSearch>;
  };

  constructor(private readonly log: Log) {}

  async for(cluster: ClusterSettings, credentials: ClusterCredentials): Promise<FederatedSearch | undefined> {
    const options = { cluster, credentials };
    if (this.current && !isDeepStrictEqual(options, this.current.options)) void this.close();
    if (cluster.url === "") return undefined;
    this.current ??= {
      options,
      team: import("./federated-search").then(
        ({ FederatedSearch: FederatedSearch }) => new FederatedSearch({ ...options, log: this.log }),
      ),
    };
    return this.current.team;
  }

  async close(): Promise<void> {
    const team = this.current?.team;
    this.current = undefined;
    // One that could not be set up has told its searches why, and holds nothing.
    await team?.then((link) => link.close()).catch(() => undefined);
  }
}
