import { l10n, Uri, workspace } from "vscode";
import type { Server } from "../connection/server";
import { countFiles, describeCount, formatNumber } from "../search/counts";
import { sortLabel } from "../search/refine-commands";
import type { Search } from "../search/search";
import type { SearchSession } from "../search/session";
import { isSameUri } from "../uri-identity";
import type { Chip, Report } from "./messages";

export function reportOf(server: Server, session: SearchSession): Report {
  const answer = session.results?.answer;
  const keywords = answer?.keywords?.length ? [l10n.t("By the words: {0}", answer.keywords.join(", "))] : [];
  return {
    summary: summaryOf(server, session),
    error: session.error,
    suggestion: answer?.suggestion,
    notices: [...(answer?.notices ?? []), ...keywords],
    chips: chipsOf(session).map(({ id, icon, label, removeLabel }) => ({ id, icon, label, removeLabel })),
  };
}

/** Each chip, with the change that removes it. */
export function chipsOf({ search, similarTo }: SearchSession): (Chip & { removal: Partial<Search> })[] {
  const chips: [icon: string, label: string, removal: Partial<Search>][] = [];
  if (similarTo) chips.push(["files", l10n.t("Similar to {0}", similarTo.name), {}]);
  if (search.within) chips.push(["folder", folderName(Uri.parse(search.within)), { within: undefined }]);
  for (const filter of search.filters) {
    chips.push(["filter", filter, { filters: search.filters.filter((other) => other !== filter) }]);
  }
  if (search.sort !== "relevance")
    chips.push(["sort-precedence", sortLabel(search.sort), { sort: "relevance" }]);
  return chips.map(([icon, label, removal]) => ({
    id: `${icon} ${label}`,
    icon,
    label,
    removal,
    removeLabel: l10n.t("Remove {0}", label),
  }));
}

function folderName(uri: Uri): string {
  const root = workspace.workspaceFolders?.find((folder) => isSameUri(folder.uri, uri));
  return root?.name ?? workspace.asRelativePath(uri);
}

function summaryOf(server: Server, { results, similarTo }: SearchSession): string {
  const { status, isIndexing, hasIndexingFailed } = server;
  if (!results?.answer) {
    if (!status) return "";
    if (hasIndexingFailed) return l10n.t("Indexing has stopped");
    return isIndexing ? l10n.t("Indexing…") : l10n.t("{0} indexed", countFiles(status.files));
  }
  const { answer, total, hits } = results;
  const counted = similarTo ? { total: hits.length, totalIsExact: !answer.hasMore } : { total };
  const count = describeCount({ ...answer, hits, ...counted }, isIndexing);
  return l10n.t("{0} · {1} ms", count, formatNumber(Math.ceil(answer.milliseconds)));
}
