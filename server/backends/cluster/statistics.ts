import { idf } from "../../scoring/bm25";
import type { RankingTerm } from "../backend";

/** How many files a collection has, and how many of them hold each ranking term. */
export interface Statistics {
  files: number;
  counts: number[];
}

export function sumOf(left: Statistics, right: Statistics): Statistics {
  return {
    files: left.files + right.files,
    counts: left.counts.map((count, term) => count + right.counts[term]),
  };
}

/** Weights with which one collection scores its files as if it and another were one. */
export function reweighted(ranking: RankingTerm[], own: Statistics, other: Statistics): RankingTerm[] {
  const [alone, together] = [own, sumOf(own, other)].map(({ files, counts }) =>
    counts.map((count) => idf(count, files)),
  );
  return ranking.map((term, at) => ({ ...term, weight: (term.weight * together[at]) / alone[at] }));
}
