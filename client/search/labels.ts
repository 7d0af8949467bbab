// Localized counts, paths and sort orders, so that every view words them alike.

import { env, l10n, Uri, workspace } from "vscode";
import { describeLocation, type LocationWording } from "../../shared/locations";
import type { CountResult, Hit, HitLine, HitLocation, SearchResult, SortOrder } from "../../shared/search";
import { describePlace } from "./places";

export const LOCAL_WORDING: LocationWording = {
  page: (number) => l10n.t("page {0}", number),
  slide: (number) => l10n.t("slide {0}", number),
  notebookCell: (number) => l10n.t("cell {0}", number),
};

export function formatNumber(value: number): string {
  // A language pack's id, such as "qps-ploc", is not always a locale that Intl accepts.
  return value.toLocaleString(/^[a-z]{2}(-[a-z]{2})?$/i.test(env.language) ? env.language : undefined);
}

export function formatFileCount(count: number): string {
  return count === 1 ? l10n.t("1 file") : l10n.t("{0} files", formatNumber(count));
}

export function formatLineCount(count: number): string {
  return count === 1 ? l10n.t("1 matching line") : l10n.t("{0} matching lines", formatNumber(count));
}

export function formatMatchCount(count: number): string {
  return count === 1 ? l10n.t("1 match") : l10n.t("{0} matches", formatNumber(count));
}

export function formatTally({ matches, files }: Pick<CountResult, "matches" | "files">): string {
  // Filters alone find files, and no text in them.
  if (matches === 0) return formatFileCount(files);
  return l10n.t("{0} in {1}", formatMatchCount(matches), formatFileCount(files));
}

/** The number of matching files, noting whether it is an estimate or incomplete. */
export function formatResultCount(result: SearchResult, isIndexing: boolean): string {
  const { total, totalIsExact, hits, complete } = result;
  const none = hits.length > 0 ? l10n.t("No exact matches") : l10n.t("No results");
  const some = totalIsExact ? formatFileCount(total) : l10n.t("About {0}", formatFileCount(total));
  return qualifyCount(total === 0 ? none : some, complete, isIndexing);
}

export function qualifyCount(count: string, complete: boolean, isIndexing: boolean): string {
  if (complete) return count;
  return isIndexing ? l10n.t("{0} so far, still indexing", count) : l10n.t("{0}, incomplete", count);
}

/** A hit's relative path, prefixed with its repository unless it is in the workspace's only folder, or in none. */
export function formatDisplayPath({ uri, repo, path }: Hit): string {
  const isOnlyFolder = uri.startsWith("file:") && workspace.workspaceFolders?.length === 1;
  return isOnlyFolder || repo === "" ? path : `${repo}/${path}`;
}

export function formatLocation(location: HitLocation): string {
  return describeLocation(location, LOCAL_WORDING);
}

/**
 * For a narrow row, which is cut from its end: a line's number and its innermost definition, or in a document or
 * notebook its place and innermost heading.
 */
export function formatLinePlace(hit: Hit, line: Omit<HitLine, "ranges" | "preview">): string {
  const place = describePlace(hit, line, LOCAL_WORDING);
  const parts =
    place === undefined ? [`:${line.line + 1}`, line.symbols?.at(-1)] : [place, line.headings?.at(-1)];
  return parts.filter(Boolean).join(" · ");
}

/** The absolute path, for use outside the editor. A hit that is not on this disk gets its display path. */
export function formatFullPath(hit: Hit): string {
  return hit.uri.startsWith("file:") ? Uri.parse(hit.uri).fsPath : formatDisplayPath(hit);
}

export function formatSortOrder(sort: SortOrder): string {
  return {
    relevance: l10n.t("Best match first"),
    path: l10n.t("Path, A to Z"),
    "-path": l10n.t("Path, Z to A"),
    modified: l10n.t("Oldest first"),
    "-modified": l10n.t("Newest first"),
    size: l10n.t("Smallest first"),
    "-size": l10n.t("Largest first"),
  }[sort];
}
