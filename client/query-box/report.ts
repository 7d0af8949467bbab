import { l10n, Uri, workspace } from "vscode";
import type { Server } from "../connection/server";
import { formatFileCount, formatResultCount, formatNumber } from "../search/counts";
import { formatSortOrder } from "../search/refine-commands";
import type { Search } from "../search/search";
import type { SearchSession } from "../search/session";
import { isSameUri } from "../uri-identity";
import type { Chip, SearchReport } from "./messages";

export function buildReport(server: Server, session: SearchSession): SearchReport {
  const response = session.results?.response;
  const keywords = response?.keywords?.length
    ? [l10n.t("By the words: {0}", response.keywords.join(", "))]
    : [];
  return {
    summary: formatSummary(server, session),
    error: session.error,
    suggestion: response?.suggestion,
    notices: [...(response?.notices ?? []), ...keywords],
    chips: buildChips(session).map(({ id, icon, label, removeLabel }) => ({ id, icon, label, removeLabel })),
  };
}

/** Each chip, with the change that removes it. */
export function buildChips({ search, similarTo }: SearchSession): (Chip & { removal: Partial<Search> })[] {
  const chips: [icon: string, label: string, removal: Partial<Search>][] = [];
  if (similarTo) chips.push(["files", l10n.t("Similar to {0}", similarTo.name), {}]);
  if (search.within)
    chips.push(["folder", formatFolderName(Uri.parse(search.within)), { within: undefined }]);
  for (const filter of search.filters) {
    chips.push(["filter", filter, { filters: search.filters.filter((other) => other !== filter) }]);
  }
  if (search.sort !== "relevance")
    chips.push(["sort-precedence", formatSortOrder(search.sort), { sort: "relevance" }]);
  return chips.map(([icon, label, removal]) => ({
    id: `${icon} ${label}`,
    icon,
    label,
    removal,
    removeLabel: l10n.t("Remove {0}", label),
  }));
}

function formatFolderName(uri: Uri): string {
  const root = workspace.workspaceFolders?.find((folder) => isSameUri(folder.uri, uri));
  return root?.name ?? workspace.asRelativePath(uri);
}

function formatSummary(server: Server, { results, similarTo }: SearchSession): string {
  const { status, isIndexing, hasIndexingFailed } = server;
  if (!results?.response) {
    if (!status) return "";
    if (hasIndexingFailed) return l10n.t("Indexing has stopped");
    return isIndexing ? l10n.t("Indexing…") : l10n.t("{0} indexed", formatFileCount(status.files));
  }
  const { response, total, hits } = results;
  const counted = similarTo ? { total: hits.length, totalIsExact: !response.hasMore } : { total };
  const count = formatResultCount({ ...response, hits, ...counted }, isIndexing);
  return l10n.t("{0} · {1} ms", count, formatNumber(Math.ceil(response.elapsedMs)));
}
