import type { CollectionStatistics, RankingTerm } from "../../backends/backend";
import { idf } from "../../scoring/bm25";

export function mergeStatistics(
  left: CollectionStatistics,
  right: CollectionStatistics,
): CollectionStatistics {
  return {
    docCount: left.docCount + right.docCount,
    docFrequencies: left.docFrequencies.map((count, term) => count + right.docFrequencies[term]),
  };
}

/** Weights with which one collection scores its files as if it and another were one. */
export function applyGlobalIdf(
  ranking: RankingTerm[],
  own: CollectionStatistics,
  other: CollectionStatistics,
): RankingTerm[] {
  const [alone, together] = [own, mergeStatistics(own, other)].map(
    ({ docCount: files, docFrequencies: counts }) => counts.map((count) => idf(count, files)),
  );
  return ranking.map((term, at) => ({ ...term, weight: (term.weight * together[at]) / alone[at] }));
}
