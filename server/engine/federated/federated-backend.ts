import type {
  Backend,
  Candidates,
  CollectionStatistics,
  Selection,
  WordFrequency,
  WordPattern,
} from "../../backends/backend";
import type { ClusterBackend } from "../../backends/cluster/cluster-backend";
import type { Connection } from "../../backends/cluster/connection";
import type { IndexQuery } from "../../query/index-query";
import { fold } from "../../text/fold";
import { notCheckedOut, type Checkout } from "./checkouts";
import { FederatedCandidates, type Attempt } from "./federated-candidates";
import { applyGlobalIdf, mergeStatistics } from "./global-idf";
import { selectUnderTeamNames } from "./repo-names";

interface Team {
  local: Backend;
  cluster: ClusterBackend;
  connection: Connection;
  checkouts: Checkout[];
  /** A repository's folders on the cluster. */
  foldersOf: (repoKey: string, signal: AbortSignal) => Promise<string[]>;
  attempt: Attempt;
}

/** The workspace and the cluster as one index. */
export class FederatedBackend implements Backend {
  constructor(private readonly team: Team) {}

  async select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    const { local, cluster, connection, checkouts, foldersOf, attempt } = this.team;
    // A search of one folder on disk has no business with the cluster.
    if (selection.within !== undefined) return selectUnderTeamNames(local, checkouts, selection, signal);
    const indexQueries = selection.ranking.map(({ indexQuery }) => indexQuery);
    const here = await this.localStatistics(indexQueries, signal);

    // A word can be rare in the workspace and common on the cluster, so both sides score by its rarity in the whole.
    const outcome = await attempt(() =>
      connection.inTime(signal, async (limited) => {
        const there = await cluster.survey(selection.ranking, limited);
        const among = await notCheckedOut(checkouts, (repoKey) => foldersOf(repoKey, limited));
        const setting = { survey: there, among, limited };
        const ranking = applyGlobalIdf(selection.ranking, there, here);
        return { there, candidates: await cluster.selectIn(setting, { ...selection, ranking }, signal) };
      }),
    );
    const [ranking, remote] =
      "result" in outcome
        ? [applyGlobalIdf(selection.ranking, here, outcome.result.there), outcome.result.candidates]
        : [selection.ranking, outcome.notice];
    return new FederatedCandidates(
      await selectUnderTeamNames(local, checkouts, { ...selection, ranking }, signal),
      remote,
      selection.sort,
      attempt,
    );
  }

  async words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]> {
    const lists = await this.fromBoth((backend) => backend.words(pattern, limit, signal));
    const words = new Map<string, WordFrequency>();
    for (const { word, docFrequency: files } of lists.flat()) {
      const known = words.get(fold(word));
      words.set(fold(word), { word: known?.word ?? word, docFrequency: (known?.docFrequency ?? 0) + files });
    }
    return [...words.values()].sort((left, right) => right.docFrequency - left.docFrequency).slice(0, limit);
  }

  async frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics> {
    const sides = await this.fromBoth((backend) => backend.frequencies(texts, signal));
    return sides.reduce(mergeStatistics);
  }

  private async fromBoth<Result>(ask: (backend: Backend) => Promise<Result>): Promise<Result[]> {
    const { local, cluster, attempt } = this.team;
    const [here, there] = await Promise.all([ask(local), attempt(() => ask(cluster))]);
    return "result" in there ? [here, there.result] : [here];
  }

  private async localStatistics(
    indexQueries: IndexQuery[],
    signal: AbortSignal,
  ): Promise<CollectionStatistics> {
    const { local } = this.team;
    const counts: number[] = [];
    for (const indexQuery of indexQueries) {
      const candidates = await local.select({ indexQuery, ranking: [], sort: "relevance" }, signal);
      counts.push(candidates.count);
      candidates.close();
    }
    return { docCount: (await local.frequencies([], signal)).docCount, docFrequencies: counts };
  }
}
