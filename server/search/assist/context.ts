import type { Backend, Candidates } from "../../backends/backend";
import type { IndexQuery } from "../../query/index-query";
import type { Segmenter } from "../../text/segmenter/segmenter";

/** The services that suggestions, completions and keyword extraction use. */
export interface AssistContext {
  backend: Backend;
  segmenter: Segmenter;
  signal: AbortSignal;
  /** Whether a query has an exact hit under the current search's options. */
  hasHits(query: string): Promise<boolean>;
}

/** Calls `use` with the candidates for an index query, best first if `ranked`, and closes them afterwards. */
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
