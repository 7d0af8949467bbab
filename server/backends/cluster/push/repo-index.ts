import { B, K1 } from "../../../scoring/bm25";
import { resolveIndexes, requireXunIndex, requireReadable, type IndexEntry } from "../catalog";
import type { Connection, Request } from "../connection";
import { ClusterError } from "../errors";
import { MAPPING_VERSION, buildMapping, toRepoAlias, RESULT_WINDOW } from "../schema";
import { docValueFields, searchComplete } from "../search-requests";

/** An omitted value stays as it is, or takes the default of the cluster. */
export interface ShardSettings {
  shards?: number;
  replicas?: number;
}

type SettingsResponse = Record<
  string,
  { settings: { index: Record<`number_of_${keyof ShardSettings}`, string> } }
>;

/**
 * Creates, rebuilds and swaps one repository's index. Each step is safe to repeat, after a failure or by a second
 * push.
 */
export class RepoIndex {
  /** Points to the live index. */
  readonly alias: string;

  constructor(
    private readonly connection: Connection,
    private readonly repo: string,
    private readonly signal: AbortSignal,
  ) {
    this.alias = toRepoAlias(connection.index, repo);
  }

  /** Ensures that `alias` points to a writable index. */
  async open(shardSettings: ShardSettings): Promise<void> {
    const current = await this.current();
    // A new index joins the aliases only once its shards have started, so that no search fails on it.
    if (!current) return this.swapTo(await this.prepareSuccessor(undefined, shardSettings));
    requireReadable(this.connection, current);
    const { shards, replicas } = await this.fetchShardSettings(current.name);
    if (shardSettings.shards !== undefined && shardSettings.shards !== shards) {
      const predicate = `holds ${JSON.stringify(this.repo)} in ${shards} shard(s). Only --rebuild can change that`;
      throw this.connection.createError(predicate, "permanent");
    }
    if (shardSettings.replicas !== undefined && shardSettings.replicas !== replicas) {
      await this.send("PUT", `/${current.name}/_settings`, { number_of_replicas: shardSettings.replicas });
    }
  }

  /**
   * Prepares the next index, which no search reads yet, and returns its name. Reuses one left by an unfinished
   * rebuild.
   */
  async openNext(wanted: ShardSettings): Promise<string> {
    return this.prepareSuccessor(await this.current(), wanted);
  }

  /** Atomically makes an index from `openNext` live and deletes the previous one. */
  async swapTo(name: string): Promise<void> {
    const current = await this.current();
    if (current?.name === name) return;
    const additions = [this.alias, this.connection.index].map((alias) => ({ add: { index: name, alias } }));
    const removals = current ? [{ remove_index: { index: current.name } }] : [];
    await this.send("POST", "/_aliases", { actions: [...additions, ...removals] });
  }

  /** Makes everything written to an index searchable. */
  async refresh(index: string): Promise<void> {
    await this.send("POST", `/${index}/_refresh`);
  }

  /** The content hash of each file in an index, by path. */
  async fetchHashes(index: string): Promise<Map<string, string>> {
    // A search reports a lost shard at once, whereas a refresh would wait for it.
    await searchComplete(this.connection, { index, body: { size: 0 } }, this.signal);
    await this.refresh(index);
    const hashes = new Map<string, string>();
    for (let after: unknown[] | undefined; ;) {
      const body = {
        ...docValueFields("path", "hash"),
        size: RESULT_WINDOW,
        sort: ["path"],
        search_after: after,
      };
      const { hits } = (await searchComplete(this.connection, { index, body }, this.signal)).hits;
      for (const { fields } of hits) hashes.set(String(fields.path?.[0]), String(fields.hash?.[0]));
      if (hits.length < RESULT_WINDOW) return hashes;
      after = hits.at(-1)?.sort;
    }
  }

  private async current(): Promise<IndexEntry | undefined> {
    const indexes = await resolveIndexes(this.connection, this.connection.index, this.signal);
    for (const index of indexes) requireXunIndex(this.connection, index);
    const current = indexes.find(({ name }) => name.startsWith(`${this.alias}-`));
    // A rebuild may replace an older mapping version, but an old Xun must not downgrade a newer one.
    if (current?.meta && current.meta.version > MAPPING_VERSION) requireReadable(this.connection, current);
    return current;
  }

  private async prepareSuccessor(current: IndexEntry | undefined, wanted: ShardSettings): Promise<string> {
    const name = `${this.alias}-${current ? Number(current.name.split("-").at(-1)) + 1 : 1}`;
    const inherited = current && (await this.fetchShardSettings(current.name));
    const shardSettings = {
      shards: wanted.shards ?? inherited?.shards,
      replicas: wanted.replicas ?? inherited?.replicas,
    };

    const unfinished = (await resolveIndexes(this.connection, name, this.signal)).at(0);
    if (unfinished) {
      const { version } = requireXunIndex(this.connection, unfinished);
      const { shards, replicas } = await this.fetchShardSettings(name);
      const isSameLayout =
        (shardSettings.shards ?? shards) === shards && (shardSettings.replicas ?? replicas) === replicas;
      if (isSameLayout && version === MAPPING_VERSION) return name;
      await this.send("DELETE", `/${name}`);
    }
    await this.create(name, shardSettings);
    return name;
  }

  private async fetchShardSettings(name: string): Promise<Required<ShardSettings>> {
    const { index } = (await this.send<SettingsResponse>("GET", `/${name}/_settings`))[name].settings;
    return { shards: Number(index.number_of_shards), replicas: Number(index.number_of_replicas) };
  }

  private async create(name: string, shardSettings: ShardSettings): Promise<void> {
    const body = {
      // An explicit interval also stops an idle index from pausing its refreshes, which would delay the next search.
      settings: {
        number_of_shards: shardSettings.shards,
        number_of_replicas: shardSettings.replicas,
        refresh_interval: "30s",
        similarity: { default: { type: "BM25", k1: K1, b: B } },
      },
      mappings: buildMapping(this.repo),
    };
    try {
      await this.send("PUT", `/${name}`, body);
    } catch (error) {
      // Another push may have created it first.
      if (!(error instanceof ClusterError) || error.type !== "resource_already_exists_exception") throw error;
    }
  }

  private send<Answer>(method: Request["method"], path: string, body?: object): Promise<Answer> {
    return this.connection.send<Answer>({ method, path, body }, this.signal);
  }
}
