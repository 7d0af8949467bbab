import type { Backend, Candidates } from "../../backends/backend";
import type { IndexQuery } from "../../query/index-query";
import type { Segmenter } from "../../text/segmenter/segmenter";

/** What suggestions, completions and keywords draw on. */
export interface AssistContext {
  backend: Backend;
  segmenter: Segmenter;
  signal: AbortSignal;
  /** Whether a query has an exact hit, with the options of the search at hand. */
  hasHits(query: string): Promise<boolean>;
}

/** Lends `use` the files that the index proposes for a need: the best first if `ranked`. */
export async function withCandidates<Result>(
  { backend, signal }: AssistContext,
  indexQuery: IndexQuery,
  use: (candidates: Candidates) => Result | Promise<Result>,
  ranked = false,
): Promise<Result> {
  const ranking = ranked ? [{ indexQuery, weight: 1, label: "" }] : [];
  const candidates = await backend.select({ indexQuery, ranking, sort: "relevance" }, signal);
  try {
    return await use(candidates);
  } finally {
    candidates.close();
  }
}
