// What the results view says beside its rows: the count above them, or why there are none.

import { l10n } from "vscode";
import type { Server } from "../connection/server";
import {
  formatFileCount,
  formatNumber,
  formatResultCount,
  formatTally,
  qualifyCount,
} from "../search/labels";
import type { ResultsModel } from "../search/results";
import { hasDefaultMatching, isNarrowed } from "../search/search";
import type { SearchSession } from "../search/session";

/** The count of the results, or with no search, the state of the index. */
export function formatSummary(server: Server, { results, similarTo, isStarting }: SearchSession): string {
  const { status, isIndexing, hasIndexingFailed } = server;
  if (isStarting) return l10n.t("Searching…");
  if (!results?.response) {
    if (!status) return "";
    if (hasIndexingFailed) return l10n.t("Indexing has stopped");
    return isIndexing ? l10n.t("Indexing…") : l10n.t("{0} indexed", formatFileCount(status.files));
  }
  const { response, count, hits } = results;
  if (similarTo)
    return formatResultCount(
      { ...response, total: hits.length, totalIsExact: !response.hasMore },
      isIndexing,
    );
  if (!count) return l10n.t("{0}, counting…", formatResultCount(response, isIndexing));
  if (count.files === 0) return formatResultCount({ ...response, hits, total: 0 }, isIndexing);
  return qualifyCount(formatTally(count), response.complete, isIndexing);
}

export function listNotices({ results, replace }: SearchSession): string[] {
  if (!results?.response) return [];
  const { cutAt, keywords = [], notices = [] } = results.response;
  return [
    cutAt !== undefined && l10n.t("The first {0} lines are listed.", formatNumber(cutAt)),
    replace.replacement !== "" && hasNoSubject(results) && formatNoSubject(),
    ...notices,
    keywords.length > 0 && l10n.t("By the words: {0}", keywords.join(", ")),
  ].filter((notice) => notice !== false);
}

export function formatNoSubject(): string {
  return l10n.t("Replace needs a query with one text. Put words that belong together in quotes.");
}

function hasNoSubject({ response, count }: ResultsModel): boolean {
  return !response?.subject && count?.files !== 0;
}

/** Chooses the `viewsWelcome` entries in package.json that an empty tree shows: why it is empty, and what to try. */
export function computeWelcomeHints(
  { state, status, isIndexing, hasIndexingFailed }: Server,
  { search, results, error, similarTo }: SearchSession,
): string[] {
  if (state === "idle") return ["noFolder"];
  if (state === "down") return ["serverDown"];
  if (error !== undefined) return ["badQuery", ...(isNarrowed(search) ? ["narrowed"] : [])];
  if (hasIndexingFailed && !results?.response?.hits.length) return ["stopped"];
  if (!results) return ["welcome"];
  if (results.response?.hits.length) return results.hits.length === 0 ? ["dismissed"] : [];
  if (similarTo) return ["noSimilar"];
  const hints = {
    notFound: true,
    indexing: isIndexing,
    strict: !hasDefaultMatching(search),
    narrowed: isNarrowed(search),
    skipped: Boolean(status?.skipped),
    ignored: !search.scopes?.includes("ignored"),
  };
  return Object.entries(hints).flatMap(([hint, applies]) => (applies ? [hint] : []));
}
