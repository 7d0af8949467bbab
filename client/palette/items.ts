import path from "node:path";
import { l10n, type QuickPickItem, QuickPickItemKind, ThemeIcon } from "vscode";
import type { Completion, Hit, HitLine, SearchResult } from "../../shared/search";
import { escapeIcons } from "../plain-text";
import type { SearchStore } from "../search/memory";
import { formatDisplayPath } from "../search/places";
import { buildSavedSearchItem } from "../search/saved-commands";
import { isNarrowed, hasDefaultMatching, type Search } from "../search/search";
import { buildSnippet } from "../search/snippet";

const SNIPPET_WIDTH = { lead: 14, rest: 36 };
const MAX_RECENT_ITEMS = 15;

/** Accepting an item opens its hit, types its query, or runs its search in the sidebar. */
export interface PaletteItem extends QuickPickItem {
  hit?: Hit;
  line?: HitLine;
  query?: string;
  search?: Search;
}

export function buildHistoryItems({ history, saved }: SearchStore): PaletteItem[] {
  const recent = history.slice(0, MAX_RECENT_ITEMS).map((search) => ({
    label: escapeIcons(search.query),
    iconPath: new ThemeIcon("history"),
    // The palette has no toggles or filters, so such a search would find something else here.
    ...(hasDefaultMatching(search) && !isNarrowed(search)
      ? { query: search.query }
      : { search, description: l10n.t("in the sidebar") }),
  }));
  return [
    ...buildSection(l10n.t("recent"), recent),
    ...buildSection(l10n.t("saved"), saved.map(buildSavedSearchItem)),
  ];
}

export function buildResultItems({ hits, suggestion, notices = [] }: SearchResult): PaletteItem[] {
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

export function buildMessageItem(message: string, icon: string): PaletteItem {
  return { label: escapeIcons(message), iconPath: new ThemeIcon(icon), alwaysShow: true };
}

/** For a quick pick that sorts by label: with all labels alike, the order stays the server's. */
export function moveLabelToDescription(item: PaletteItem): PaletteItem {
  if (item.kind === QuickPickItemKind.Separator) return item;
  const icon = item.iconPath instanceof ThemeIcon ? item.iconPath.id : "file";
  return {
    ...item,
    iconPath: undefined,
    label: `$(${icon})`,
    description: item.label,
    detail: item.description,
  };
}

function buildHitItems(hit: Hit): PaletteItem[] {
  // The name comes first because a long row is cut at its end.
  const { base, dir } = path.posix.parse(formatDisplayPath(hit));
  const buttons = [{ iconPath: new ThemeIcon("split-horizontal"), tooltip: l10n.t("Open to the Side") }];
  const common = { hit, buttons, alwaysShow: true };
  if (hit.lines.length === 0) {
    return [
      { ...common, label: escapeIcons(base), description: escapeIcons(dir), iconPath: new ThemeIcon("file") },
    ];
  }
  return hit.lines.map((line, index) => ({
    ...common,
    line,
    iconPath: new ThemeIcon(index === 0 ? "file" : "blank"),
    label: escapeIcons(buildSnippet(line.preview, SNIPPET_WIDTH).text),
    description: escapeIcons(`${base}:${line.line + 1}${dir && ` · ${dir}`}`),
  }));
}

function buildQueryItem(query: string, icon: string, description?: string): PaletteItem {
  return { ...buildMessageItem(query, icon), query, description };
}

function buildSection(label: string, items: PaletteItem[]): PaletteItem[] {
  return items.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...items] : [];
}
