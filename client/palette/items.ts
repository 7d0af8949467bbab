// Builds the palette's quick pick items from hits, completions, and recent and saved searches.

import path from "node:path";
import { type CancellationToken, l10n, type QuickPickItem, QuickPickItemKind, ThemeIcon } from "vscode";
import { findBestLine, formatTrail } from "../../shared/hit-lines";
import type { Completion, Hit, HitLine, SearchParams, SearchResult } from "../../shared/search";
import type { Server } from "../connection/server";
import { findMatchInOwnName } from "../search/best-match";
import { buildSavedSearchItem, type SearchStore } from "../search/history";
import { formatDisplayPath, formatLinePlace, formatResultCount } from "../search/labels";
import { hasDefaultMatching, isNarrowed, type Search } from "../search/search";
import { buildSnippet } from "../search/snippet";
import { escapeIcons } from "../workbench/escape";
import { errorMessage } from "../workbench/notifications";

const PAGE_PARAMS = { limit: 30, maxLines: 3 };
const TITLE = "Xun Search";
const SNIPPET_WIDTH = { lead: 14, rest: 36 };
const MAX_RECENT_ITEMS = 15;

/** Accepting an item opens its `hit`, puts its `query` in the input box, or runs its `search` in the sidebar. */
export interface PaletteItem extends QuickPickItem {
  hit?: Hit;
  line?: HitLine;
  query?: string;
  search?: Search;
}

export interface PaletteContent {
  title: string;
  items: PaletteItem[];
  isComplete: boolean;
}

/** Searches for `query`. An error becomes an item, and an empty query lists the recent and saved searches. */
export async function fetchContent(
  { query, workingSet }: Pick<SearchParams, "query" | "workingSet">,
  server: Server,
  store: SearchStore,
  cancellation: CancellationToken,
): Promise<PaletteContent> {
  if (query.trim() === "") return { title: TITLE, items: buildHistoryItems(store), isComplete: true };
  try {
    const result = await server.request("xun/search", { query, workingSet, ...PAGE_PARAMS }, cancellation);
    const items = buildResultItems(result);
    return {
      title: formatResultCount(result, !server.status || server.isIndexing),
      items:
        items.length > 0
          ? items
          : [buildMessageItem(l10n.t("No file has this text. Try fewer words."), "info")],
      isComplete: result.complete,
    };
  } catch (error) {
    return { title: TITLE, items: [buildMessageItem(errorMessage(error), "error")], isComplete: true };
  }
}

function buildHistoryItems({ history, saved }: SearchStore): PaletteItem[] {
  const recent = history.slice(0, MAX_RECENT_ITEMS).map((search) => ({
    label: escapeIcons(search.query),
    iconPath: new ThemeIcon("history"),
    // The palette has no toggles or filters, so a search that uses them runs in the sidebar.
    ...(hasDefaultMatching(search) && !isNarrowed(search)
      ? { query: search.query }
      : { search, description: l10n.t("in the sidebar") }),
  }));
  return [
    ...buildSection(l10n.t("recent"), recent),
    ...buildSection(l10n.t("saved"), saved.map(buildSavedSearchItem)),
  ];
}

function buildResultItems({ hits, suggestion, notices = [] }: SearchResult): PaletteItem[] {
  const buildItems = (kind: Hit["kind"]): PaletteItem[] =>
    hits.filter((hit) => hit.kind === kind).flatMap(buildHitItems);
  const suggested = suggestion ? [buildQueryItem(suggestion, "lightbulb", l10n.t("Did you mean this?"))] : [];
  return [
    ...buildItems("exact"),
    ...suggested,
    ...buildSection(l10n.t("related"), buildItems("related")),
    ...notices.map((notice) => buildMessageItem(notice, "warning")),
  ];
}

export function buildCompletionItems(completions: Completion[]): PaletteItem[] {
  return buildSection(
    l10n.t("completions"),
    completions.map(({ query }) => buildQueryItem(query, "symbol-keyword")),
  );
}

function buildMessageItem(message: string, icon: string): PaletteItem {
  return { label: escapeIcons(message), iconPath: new ThemeIcon(icon), alwaysShow: true };
}

/**
 * Fallback for a quick pick that always sorts by label: with only an icon as the label, the server's order
 * survives.
 */
export function moveLabelToDescription(item: PaletteItem): PaletteItem {
  if (item.kind === QuickPickItemKind.Separator) return item;
  const icon = item.iconPath instanceof ThemeIcon ? item.iconPath.id : "file";
  return {
    ...item,
    iconPath: undefined,
    label: `$(${icon})`,
    description: item.label,
    detail: [item.description, item.detail].filter(Boolean).join(" · ") || undefined,
  };
}

function buildHitItems(hit: Hit): PaletteItem[] {
  // The file name goes before the folder, because a long row is truncated at the end.
  const { base, dir } = path.posix.parse(formatDisplayPath(hit));
  const buttons = [{ iconPath: new ThemeIcon("split-horizontal"), tooltip: l10n.t("Open to the Side") }];
  const common = { hit, buttons, alwaysShow: true };
  const best = findBestLine(hit);
  if (!best) {
    return [
      { ...common, label: escapeIcons(base), description: escapeIcons(dir), iconPath: new ThemeIcon("file") },
    ];
  }
  const formatPlace = ({ line }: HitLine): string => `${base}:${line + 1}${dir && ` · ${dir}`}`;
  const buildLineItem = (line: HitLine, icon: string, description: string): PaletteItem => ({
    ...common,
    line,
    iconPath: new ThemeIcon(icon),
    label: escapeIcons(buildSnippet(line.preview, SNIPPET_WIDTH).text),
    description: escapeIcons(description),
  });
  // The best line leads, so that Enter opens it. A row has no room for both a file and a trail: the best line takes
  // a second line for its trail, and the others name their innermost definition in place of the file.
  const others = hit.lines.filter((line) => line !== best);
  return [
    { ...buildLineItem(best, "file", formatPlace(best)), detail: formatTrailDetail(best) },
    ...others.map((line) =>
      buildLineItem(line, "blank", line.symbols?.length ? formatLinePlace(line) : formatPlace(line)),
    ),
  ];
}

/** Nothing where the trail would only repeat the matched name. The blank icon aligns it with the label. */
function formatTrailDetail(line: HitLine): string | undefined {
  const { symbols = [] } = line;
  if (symbols.length === 0 || (symbols.length === 1 && findMatchInOwnName(line) !== undefined))
    return undefined;
  return `$(blank) ${escapeIcons(formatTrail(symbols))}`;
}

function buildQueryItem(query: string, icon: string, description?: string): PaletteItem {
  return { ...buildMessageItem(query, icon), query, description };
}

function buildSection(label: string, items: PaletteItem[]): PaletteItem[] {
  return items.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...items] : [];
}
