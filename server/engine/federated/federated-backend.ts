import type {
  Backend,
  Candidates,
  CollectionStatistics,
  RankingTerm,
  Selection,
  WordFrequency,
  WordPattern,
} from "../../backends/backend";
import type { ClusterBackend } from "../../backends/cluster/cluster-backend";
import type { Connection } from "../../backends/cluster/connection";
import { allOf, type Clause } from "../../backends/cluster/query/clause";
import type { IndexQuery } from "../../query/index-query";
import { idf } from "../../scoring/bm25";
import { fold } from "../../text/fold";
import { notCheckedOutClause, type Checkout } from "./checkouts";
import { FederatedCandidates, type Attempt } from "./federated-candidates";
import { selectWithRepoNames } from "./repo-names";

interface Federation {
  local: Backend;
  cluster: ClusterBackend;
  connection: Connection;
  /** The cluster's files that the settings let be searched. */
  wanted: Clause;
  checkouts: Checkout[];
  /** Lists a repository's folders on the cluster. */
  getFolders: (repoKey: string, signal: AbortSignal) => Promise<string[]>;
  attempt: Attempt;
}

/** Searches the workspace and the cluster as one index. */
export class FederatedBackend implements Backend {
  constructor(private readonly federation: Federation) {}

  async select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    const { local, cluster, connection, wanted, checkouts, getFolders, attempt } = this.federation;
    // A search within one folder on disk, or of local files alone, does not involve the cluster.
    if (selection.within !== undefined || selection.files?.pathsByRepoKey.size === 0)
      return selectWithRepoNames(local, checkouts, selection, signal);
    const indexQueries = selection.ranking.map(({ indexQuery }) => indexQuery);
    const localStatistics = await this.countLocalMatches(indexQueries, signal);

    // A word can be rare in the workspace and common on the cluster, so both sides score with the global idf.
    const outcome = await attempt(() =>
      connection.withDeadline(signal, async (deadline) => {
        const remoteStatistics = await cluster.fetchStatistics(selection.ranking, deadline);
        // A named file is searched on the cluster even if the workspace has a copy.
        const preferred = selection.files ? [] : checkouts;
        const absent = await notCheckedOutClause(preferred, (repoKey) => getFolders(repoKey, deadline));
        const context = { statistics: remoteStatistics, scope: allOf([wanted, absent]), deadline };
        const ranking = applyGlobalIdf(selection.ranking, remoteStatistics, localStatistics);
        return {
          remoteStatistics,
          candidates: await cluster.selectWith(context, { ...selection, ranking }, signal),
        };
      }),
    );
    const [ranking, remote] =
      "result" in outcome
        ? [
            applyGlobalIdf(selection.ranking, localStatistics, outcome.result.remoteStatistics),
            outcome.result.candidates,
          ]
        : [selection.ranking, outcome.notice];
    return new FederatedCandidates(
      await selectWithRepoNames(local, checkouts, { ...selection, ranking }, signal),
      remote,
      selection.sort,
      attempt,
    );
  }

  async words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]> {
    const { local, cluster, wanted } = this.federation;
    const lists = await this.fromBoth(local.words(pattern, limit, signal), () =>
      cluster.words(pattern, limit, signal, wanted),
    );
    const words = new Map<string, WordFrequency>();
    for (const { word, docFrequency } of lists.flat()) {
      const known = words.get(fold(word));
      words.set(fold(word), {
        word: known?.word ?? word,
        docFrequency: (known?.docFrequency ?? 0) + docFrequency,
      });
    }
    return [...words.values()].sort((left, right) => right.docFrequency - left.docFrequency).slice(0, limit);
  }

  async frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics> {
    const { local, cluster } = this.federation;
    const statistics = await this.fromBoth(local.frequencies(texts, signal), () =>
      cluster.frequencies(texts, signal),
    );
    return statistics.reduce(mergeStatistics);
  }

  private async fromBoth<Result>(
    local: Promise<Result>,
    askCluster: () => Promise<Result>,
  ): Promise<Result[]> {
    const [localResult, outcome] = await Promise.all([local, this.federation.attempt(askCluster)]);
    return "result" in outcome ? [localResult, outcome.result] : [localResult];
  }

  private async countLocalMatches(
    indexQueries: IndexQuery[],
    signal: AbortSignal,
  ): Promise<CollectionStatistics> {
    const { local } = this.federation;
    const docFrequencies: number[] = [];
    for (const indexQuery of indexQueries) {
      const candidates = await local.select({ indexQuery, ranking: [], sort: "relevance" }, signal);
      docFrequencies.push(candidates.count);
      candidates.close();
    }
    return { docCount: (await local.frequencies([], signal)).docCount, docFrequencies };
  }
}

function mergeStatistics(left: CollectionStatistics, right: CollectionStatistics): CollectionStatistics {
  return {
    docCount: left.docCount + right.docCount,
    docFrequencies: left.docFrequencies.map(
      (docFrequency, term) => docFrequency + right.docFrequencies[term],
    ),
  };
}

/** Rescales the weights so that a backend, which applies its own idf, scores with the idf of both collections. */
function applyGlobalIdf(
  ranking: RankingTerm[],
  own: CollectionStatistics,
  other: CollectionStatistics,
): RankingTerm[] {
  const [ownIdf, globalIdf] = [own, mergeStatistics(own, other)].map(({ docCount, docFrequencies }) =>
    docFrequencies.map((docFrequency) => idf(docFrequency, docCount)),
  );
  return ranking.map((term, index) => ({
    ...term,
    weight: (term.weight * globalIdf[index]) / ownIdf[index],
  }));
}
