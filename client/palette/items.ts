import path from "node:path";
import { l10n, type QuickPickItem, QuickPickItemKind, ThemeIcon } from "vscode";
import type { Completion, Hit, HitLine, SearchResult } from "../../shared/search";
import { escapeIcons } from "../plain-text";
import type { SearchMemory } from "../search/memory";
import { displayPath } from "../search/places";
import { savedItem } from "../search/saved-commands";
import { isNarrowed, matchesPlainly, type Search } from "../search/search";
import { snippetOf } from "../search/snippet";

const ROOM = { lead: 14, rest: 36 };
const RECENT_SHOWN = 15;

/** Accepting an item opens its hit, types its query, or runs its search in the sidebar. */
export interface PaletteItem extends QuickPickItem {
  hit?: Hit;
  line?: HitLine;
  query?: string;
  search?: Search;
}

export function startItems({ history, saved }: SearchMemory): PaletteItem[] {
  const recent = history.slice(0, RECENT_SHOWN).map((search) => ({
    label: escapeIcons(search.query),
    iconPath: new ThemeIcon("history"),
    // The palette has no toggles or filters, so such a search would find something else here.
    ...(matchesPlainly(search) && !isNarrowed(search)
      ? { query: search.query }
      : { search, description: l10n.t("in the sidebar") }),
  }));
  return [...section(l10n.t("recent"), recent), ...section(l10n.t("saved"), saved.map(savedItem))];
}

export function resultItems({ hits, suggestion, notices = [] }: SearchResult): PaletteItem[] {
  const ofKind = (kind: Hit["kind"]): PaletteItem[] =>
    hits.filter((hit) => hit.kind === kind).flatMap(hitItems);
  const suggested = suggestion ? [queryItem(suggestion, "lightbulb", l10n.t("Did you mean this?"))] : [];
  return [
    ...ofKind("exact"),
    ...suggested,
    ...section(l10n.t("related"), ofKind("related")),
    ...notices.map((notice) => messageItem(notice, "warning")),
  ];
}

export function completionItems(completions: Completion[]): PaletteItem[] {
  return section(
    l10n.t("completions"),
    completions.map(({ query }) => queryItem(query, "symbol-keyword")),
  );
}

export function messageItem(message: string, icon: string): PaletteItem {
  return { label: escapeIcons(message), iconPath: new ThemeIcon(icon), alwaysShow: true };
}

/** For a quick pick that sorts by label: with all labels alike, the order stays the server's. */
export function withoutLabel(item: PaletteItem): PaletteItem {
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

function hitItems(hit: Hit): PaletteItem[] {
  // The name comes first because a long row is cut at its end.
  const { base, dir } = path.posix.parse(displayPath(hit));
  const buttons = [{ iconPath: new ThemeIcon("split-horizontal"), tooltip: l10n.t("Open to the Side") }];
  const common = { hit, buttons, alwaysShow: true };
  if (hit.lines.length === 0) {
    return [
      { ...common, label: escapeIcons(base), description: escapeIcons(dir), iconPath: new ThemeIcon("file") },
    ];
  }
  return hit.lines.map((line, at) => ({
    ...common,
    line,
    iconPath: new ThemeIcon(at === 0 ? "file" : "blank"),
    label: escapeIcons(snippetOf(line.preview, ROOM).text),
    description: escapeIcons(`${base}:${line.line + 1}${dir && ` · ${dir}`}`),
  }));
}

function queryItem(query: string, icon: string, description?: string): PaletteItem {
  return { ...messageItem(query, icon), query, description };
}

function section(label: string, items: PaletteItem[]): PaletteItem[] {
  return items.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...items] : [];
}
