import { isDeepStrictEqual } from "node:util";
import type { ClusterCredentials, ClusterSettings } from "../../shared/settings";
import type { Log } from "../platform/errors";
import type { TeamSearch } from "./cluster/team-search";

/** The cluster that the settings name, if any. Its code is not even loaded otherwise. */
export class TeamLink {
  private current?: {
    options: { cluster: ClusterSettings; credentials: ClusterCredentials };
    team: Promise<TeamSearch>;
  };

  constructor(private readonly log: Log) {}

  async for(cluster: ClusterSettings, credentials: ClusterCredentials): Promise<TeamSearch | undefined> {
    const options = { cluster, credentials };
    if (this.current && !isDeepStrictEqual(options, this.current.options)) void this.close();
    if (cluster.url === "") return undefined;
    this.current ??= {
      options,
      team: import("./cluster/team-search").then(
        ({ TeamSearch }) => new TeamSearch({ ...options, log: this.log }),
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
