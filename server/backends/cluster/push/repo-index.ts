import { B, K1 } from "../../../scoring/bm25";
import type { Connection } from "../connection";
import { ClusterError } from "../errors";
import type { Analyzer } from "../names";
import type { Request } from "../network/transport";
import {
  MAPPING_VERSION,
  buildMapping,
  toRepoAlias,
  RESULT_WINDOW,
  type Field,
  type IndexMeta,
} from "../schema";
import { docValueFields, searchComplete, type SearchHit } from "../search-requests";
import { type IndexEntry, isOutdated, requireReadable, requireXunIndex } from "../versions";
import { resolveIndexes } from "./mappings";

interface ShardSettings {
  shards?: number;
  replicas?: number;
}

/** An omitted value stays as it is, or takes its default. */
export interface IndexSettings extends ShardSettings {
  analyzer?: Analyzer;
}

/** An index or alias to write to. */
export interface Target {
  name: string;
  analyzer: Analyzer;
}

/** What an index says of a file, apart from its terms and its text. */
export interface StoredFile {
  path: string;
  hash: string;
  size: number;
  modified: number;
}

type SettingsResponse = Record<
  string,
  { settings: { index: Record<`number_of_${keyof ShardSettings}`, string> } }
>;

export function needsMigration(meta: IndexMeta, analyzer?: Analyzer): boolean {
  const changesAnalyzer = analyzer !== undefined && analyzer !== (meta.analyzer ?? "none");
  return isOutdated(meta) || (meta.version === MAPPING_VERSION && changesAnalyzer);
}

/**
 * Creates, rebuilds and swaps one repository's index. Each step is safe to repeat, after a failure or by a second
 * push.
 */
export class RepoIndex {
  /** Points to the live index. */
  readonly alias: string;
  /**
   * Points to the next index while a migration fills it. The swap removes it, so that a second migration that is still
   * running cannot put an old text over one that was pushed since.
   */
  readonly migrationAlias: string;

  constructor(
    private readonly connection: Connection,
    private readonly repo: string,
    private readonly signal: AbortSignal,
  ) {
    this.alias = toRepoAlias(connection.index, repo);
    this.migrationAlias = `${this.alias}-migration`;
  }

  /** Ensures that `alias` points to a writable index. */
  async open(wanted: IndexSettings): Promise<Target> {
    const current = await this.current();
    if (!current) {
      // A new index joins the aliases only once its shards have started, so that no search fails on it.
      const first = await this.prepareSuccessor(undefined, wanted);
      await this.swapTo(first.name);
      return { ...first, name: this.alias };
    }
    const { analyzer = "none" } = requireReadable(this.connection, current);
    const { shards, replicas } = await this.fetchShardSettings(current.name);
    if (wanted.shards !== undefined && wanted.shards !== shards) {
      const predicate = `holds ${JSON.stringify(this.repo)} in ${shards} shard(s). Only --rebuild can change that`;
      throw this.connection.createError(predicate, "permanent");
    }
    if (wanted.replicas !== undefined && wanted.replicas !== replicas) {
      await this.send("PUT", `/${current.name}/_settings`, { number_of_replicas: wanted.replicas });
    }
    return { name: this.alias, analyzer };
  }

  /** Prepares the next index, which no search reads yet. Reuses one left by an unfinished rebuild. */
  async openNext(wanted: IndexSettings): Promise<Target> {
    return this.prepareSuccessor(await this.current(), wanted);
  }

  /** The live index, if it has yet to be migrated: to the current mapping version, or to `analyzer`. */
  async findOutdated(analyzer?: Analyzer): Promise<Required<IndexEntry> | undefined> {
    const current = await this.current();
    if (!current?.meta) return undefined;
    return needsMigration(current.meta, analyzer) ? { ...current, meta: current.meta } : undefined;
  }

  /** Like `openNext`, and points `migrationAlias` to that index. */
  async openForMigration(outdated: IndexEntry, analyzer?: Analyzer): Promise<Target> {
    const next = await this.prepareSuccessor(outdated, { analyzer });
    await this.send("POST", "/_aliases", {
      actions: [{ add: { index: next.name, alias: this.migrationAlias } }],
    });
    return next;
  }

  /** Atomically makes the next index live and deletes the previous one. */
  async swapTo(name: string): Promise<void> {
    const current = await this.current();
    if (current?.name === name) return;
    const additions = [this.alias, this.connection.index].map((alias) => ({ add: { index: name, alias } }));
    const removals = current ? [{ remove_index: { index: current.name } }] : [];
    // An alias that is not there is no error, as long as another action applies.
    const closing = { remove: { index: name, alias: this.migrationAlias } };
    await this.send("POST", "/_aliases", { actions: [...additions, closing, ...removals] });
  }

  /** Makes everything written to an index searchable. */
  async refresh(index: string): Promise<void> {
    await this.send("POST", `/${index}/_refresh`);
  }

  /** The content hash of each file in an index, by path. */
  async fetchHashes(index: string): Promise<Map<string, string>> {
    const hashes = new Map<string, string>();
    for await (const { path, hash } of this.scan(index, "hash"))
      hashes.set(String(path?.[0]), String(hash?.[0]));
    return hashes;
  }

  async listFiles(index: string): Promise<StoredFile[]> {
    const files: StoredFile[] = [];
    for await (const fields of this.scan(index, "hash", "size", "modified")) {
      const [path, hash] = [fields.path, fields.hash].map((values) => String(values?.[0]));
      const [size, modified] = [fields.size, fields.modified].map((values) => Number(values?.[0]));
      files.push({ path, hash, size, modified });
    }
    return files;
  }

  /** Yields the path and these fields of every file that has been written to an index. */
  private async *scan(index: string, ...fields: Field[]): AsyncGenerator<SearchHit["fields"]> {
    // A search reports a lost shard at once, whereas a refresh would wait for it.
    await searchComplete(this.connection, { index, body: { size: 0 } }, this.signal);
    await this.refresh(index);
    for (let after: unknown[] | undefined; ;) {
      const body = {
        ...docValueFields("path", ...fields),
        size: RESULT_WINDOW,
        sort: ["path"],
        search_after: after,
      };
      const { hits } = (await searchComplete(this.connection, { index, body }, this.signal)).hits;
      for (const hit of hits) yield hit.fields;
      if (hits.length < RESULT_WINDOW) return;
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

  private async prepareSuccessor(current: IndexEntry | undefined, wanted: IndexSettings): Promise<Target> {
    const name = `${this.alias}-${current ? Number(current.name.split("-").at(-1)) + 1 : 1}`;
    const analyzer = wanted.analyzer ?? current?.meta?.analyzer ?? "none";
    const inherited = current && (await this.fetchShardSettings(current.name));
    const shardSettings = {
      shards: wanted.shards ?? inherited?.shards,
      replicas: wanted.replicas ?? inherited?.replicas,
    };

    const unfinished = (await resolveIndexes(this.connection, name, this.signal)).at(0);
    if (unfinished) {
      const { version, analyzer: itsAnalyzer = "none" } = requireXunIndex(this.connection, unfinished);
      const { shards, replicas } = await this.fetchShardSettings(name);
      const isSameLayout =
        (shardSettings.shards ?? shards) === shards && (shardSettings.replicas ?? replicas) === replicas;
      if (isSameLayout && version === MAPPING_VERSION && itsAnalyzer === analyzer) return { name, analyzer };
      await this.send("DELETE", `/${name}`);
    }
    await this.create({ name, analyzer }, shardSettings);
    return { name, analyzer };
  }

  private async fetchShardSettings(name: string): Promise<Required<ShardSettings>> {
    const { index } = (await this.send<SettingsResponse>("GET", `/${name}/_settings`))[name].settings;
    return { shards: Number(index.number_of_shards), replicas: Number(index.number_of_replicas) };
  }

  private async create({ name, analyzer }: Target, shardSettings: ShardSettings): Promise<void> {
    const body = {
      // An explicit interval also stops an idle index from pausing its refreshes, which would delay the next search.
      settings: {
        number_of_shards: shardSettings.shards,
        number_of_replicas: shardSettings.replicas,
        refresh_interval: "30s",
        similarity: { default: { type: "BM25", k1: K1, b: B } },
      },
      mappings: buildMapping(this.repo, analyzer),
    };
    try {
      await this.send("PUT", `/${name}`, body);
    } catch (error) {
      if (!(error instanceof ClusterError)) throw error;
      if (/\bik_(smart|max_word)\b/.test(error.message)) {
        const remedy = "Install the analysis-ik plugin on every node, or push with --analyzer none";
        throw this.connection.createError(
          `has no IK analyser (ik_max_word and ik_smart). ${remedy}`,
          "permanent",
        );
      }
      // Another push may have created it first.
      if (error.type !== "resource_already_exists_exception") throw error;
    }
  }

  private send<Answer>(method: Request["method"], path: string, body?: object): Promise<Answer> {
    return this.connection.send<Answer>({ method, path, body }, this.signal);
  }
}
