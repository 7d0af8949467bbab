import { B, K1 } from "../../../scoring/bm25";
import { indexesAt, requireOwn, requireReadable, type IndexEntry } from "../catalog";
import { ClusterError } from "../cluster-error";
import type { Connection, Request } from "../connection";
import { MAPPING_VERSION, mappingOf, repoAliasOf, RESULT_WINDOW } from "../schema";
import { columns, searchWhole } from "../search-request";

/** Each is left as it is, or at the cluster's default, unless given. */
export interface Sizing {
  shards?: number;
  replicas?: number;
}

type Settings = Record<string, { settings: { index: Record<`number_of_${keyof Sizing}`, string> } }>;

/** The life of one repository's index. Each step is safe to repeat, after a failure or by a second push. */
export class RepoIndex {
  /** Leads to the index in use. */
  readonly alias: string;

  constructor(
    private readonly connection: Connection,
    private readonly repo: string,
    private readonly signal: AbortSignal,
  ) {
    this.alias = repoAliasOf(connection.index, repo);
  }

  /** Makes sure that `alias` leads to an index that can be written. */
  async open(sizing: Sizing): Promise<void> {
    const current = await this.current();
    // A new index joins the aliases only once its shards have started, so that no search fails on it.
    if (!current) return this.swapTo(await this.successorOf(undefined, sizing));
    requireReadable(this.connection, current);
    const { shards, replicas } = await this.sizingOf(current.name);
    if (sizing.shards !== undefined && sizing.shards !== shards) {
      const predicate = `holds ${JSON.stringify(this.repo)} in ${shards} shard(s). Only --rebuild can change that`;
      throw this.connection.fault(predicate, "lasting");
    }
    if (sizing.replicas !== undefined && sizing.replicas !== replicas) {
      await this.send("PUT", `/${current.name}/_settings`, { number_of_replicas: sizing.replicas });
    }
  }

  /** Returns the name of the next index, which no search reads yet. One that a rebuild left unfinished is kept. */
  async openNext(wanted: Sizing): Promise<string> {
    return this.successorOf(await this.current(), wanted);
  }

  /** Puts an index from `openNext` in use and deletes the one before, in one step. */
  async swapTo(name: string): Promise<void> {
    const current = await this.current();
    if (current?.name === name) return;
    const additions = [this.alias, this.connection.index].map((alias) => ({ add: { index: name, alias } }));
    const removals = current ? [{ remove_index: { index: current.name } }] : [];
    await this.send("POST", "/_aliases", { actions: [...additions, ...removals] });
  }

  /** Makes all that was written to an index searchable. */
  async refresh(index: string): Promise<void> {
    await this.send("POST", `/${index}/_refresh`);
  }

  /** The content hash of each file in an index, by path. */
  async hashesIn(index: string): Promise<Map<string, string>> {
    // A search tells at once of a shard that is lost, where a refresh would wait for it.
    await searchWhole(this.connection, { index, body: { size: 0 } }, this.signal);
    await this.refresh(index);
    const hashes = new Map<string, string>();
    for (let after: unknown[] | undefined; ;) {
      const body = { ...columns("path", "hash"), size: RESULT_WINDOW, sort: ["path"], search_after: after };
      const { hits } = (await searchWhole(this.connection, { index, body }, this.signal)).hits;
      for (const { fields } of hits) hashes.set(String(fields.path?.[0]), String(fields.hash?.[0]));
      if (hits.length < RESULT_WINDOW) return hashes;
      after = hits.at(-1)?.sort;
    }
  }

  private async current(): Promise<IndexEntry | undefined> {
    const team = await indexesAt(this.connection, this.connection.index, this.signal);
    for (const index of team) requireOwn(this.connection, index);
    const current = team.find(({ name }) => name.startsWith(`${this.alias}-`));
    // A rebuild may replace an older version, but an old Xun must not take a team back.
    if (current?.mark && current.mark.version > MAPPING_VERSION) requireReadable(this.connection, current);
    return current;
  }

  private async successorOf(current: IndexEntry | undefined, wanted: Sizing): Promise<string> {
    const name = `${this.alias}-${current ? Number(current.name.split("-").at(-1)) + 1 : 1}`;
    const inherited = current && (await this.sizingOf(current.name));
    const sizing = {
      shards: wanted.shards ?? inherited?.shards,
      replicas: wanted.replicas ?? inherited?.replicas,
    };

    const unfinished = (await indexesAt(this.connection, name, this.signal)).at(0);
    if (unfinished) {
      const { version } = requireOwn(this.connection, unfinished);
      const { shards, replicas } = await this.sizingOf(name);
      const fits = (sizing.shards ?? shards) === shards && (sizing.replicas ?? replicas) === replicas;
      if (fits && version === MAPPING_VERSION) return name;
      await this.send("DELETE", `/${name}`);
    }
    await this.create(name, sizing);
    return name;
  }

  private async sizingOf(name: string): Promise<Required<Sizing>> {
    const { index } = (await this.send<Settings>("GET", `/${name}/_settings`))[name].settings;
    return { shards: Number(index.number_of_shards), replicas: Number(index.number_of_replicas) };
  }

  private async create(name: string, sizing: Sizing): Promise<void> {
    const body = {
      // A set interval also keeps an index that nobody has searched lately from making the next search wait.
      settings: {
        number_of_shards: sizing.shards,
        number_of_replicas: sizing.replicas,
        refresh_interval: "30s",
        similarity: { default: { type: "BM25", k1: K1, b: B } },
      },
      mappings: mappingOf(this.repo),
    };
    try {
      await this.send("PUT", `/${name}`, body);
    } catch (error) {
      // Another push came first.
      if (!(error instanceof ClusterError) || error.type !== "resource_already_exists_exception") throw error;
    }
  }

  private send<Answer>(method: Request["method"], path: string, body?: object): Promise<Answer> {
    return this.connection.send<Answer>({ method, path, body }, this.signal);
  }
}
