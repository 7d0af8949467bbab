import type { Server } from "../connection/server";
import { isNarrowed, hasDefaultMatching } from "../search/search";
import type { SearchSession } from "../search/session";

/** Which paragraphs of package.json's viewsWelcome an empty tree shows: why it is empty, and what to try. */
export function computeWelcomeHints(
  { state, status, isIndexing, hasIndexingFailed }: Server,
  { search, results, error, similarTo }: SearchSession,
): string[] {
  if (state === "idle") return ["noFolder"];
  if (state === "down") return ["serverDown"];
  if (error !== undefined) return ["badQuery"];
  if (hasIndexingFailed && !results?.response?.hits.length) return ["stopped"];
  if (!results) return ["welcome"];
  if (results.response?.hits.length) return ["dismissed"];
  if (similarTo) return ["noSimilar"];
  const hints = {
    notFound: true,
    indexing: isIndexing,
    strict: !hasDefaultMatching(search),
    narrowed: isNarrowed(search),
    skipped: Boolean(status?.skipped),
  };
  return Object.entries(hints).flatMap(([hint, applies]) => (applies ? [hint] : []));
}
