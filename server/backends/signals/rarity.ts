/** BM25's idf of a term that `holders` of all `files` have. A count from a cluster may be an overestimate. */
export function rarityOf(holders: number, files: number): number {
  return Math.log(1 + (Math.max(0, files - holders) + 0.5) / (holders + 0.5));
}
