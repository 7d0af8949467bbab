// Builds the palette's quick pick items from hits, completions, and recent and saved searches.

import path from "node:path";
import { l10n, type QuickInputButton, type QuickPickItem, QuickPickItemKind, ThemeIcon } from "vscode";
import { findBestLine, formatTrail } from "../../shared/hit-lines";
import { toShownLine } from "../../shared/notebook-lines";
import type { Completion, Hit, HitLine, SearchResult } from "../../shared/search";
import { findMatchInOwnName } from "../search/best-match";
import { buildSavedSearchItem, type SearchStore } from "../search/history";
import { formatDisplayPath, formatLinePlace, formatNumber, LOCAL_WORDING } from "../search/labels";
import { isLoose } from "../search/fetching";
import { describePlace } from "../search/places";
import { BLANK_SEARCH, isNarrowed, type Search } from "../search/search";
import { buildSnippet } from "../search/snippet";
import { escapeIcons } from "../workbench/escape";
import { abbreviateFolders } from "./folder-labels";
import { formatToggles } from "./toggles";

const BEST_LINE_WIDTH = { lead: 48, rest: 90 };
const OTHER_LINE_WIDTH = { lead: 20, rest: 40 };
const MAX_RECENT_ITEMS = 15;
/** Beside exact hits. Other spellings of the whole query are not counted. */
const MAX_LOOSE_HITS = 3;
/**
 * In pixels, which an extension cannot measure: a line of the list, the most that the list takes (two fifths of a window
 * 1,440 high), the title and box above it less the window's title bar, and a row of the editor.
 */
const HEIGHTS = { listLine: 22, maxList: 576, aboveList: 50, editorRow: 18 };

/**
 * Accepting an item opens its `hit`, puts its `query` in the input box, sets both the box and the toggles to `rerun`,
 * or runs its `search` in the sidebar.
 */
export interface PaletteItem extends QuickPickItem {
  hit?: Hit;
  line?: HitLine;
  query?: string;
  rerun?: Search;
  search?: Search;
}

export interface RowButton extends QuickInputButton {
  action: "openToSide" | "toggleLines";
}

export function buildHistoryItems({ history, saved }: SearchStore): PaletteItem[] {
  const recent = history.slice(0, MAX_RECENT_ITEMS).map((search) => ({
    label: escapeIcons(search.query),
    iconPath: new ThemeIcon("history"),
    ...(fitsPalette(search)
      ? { rerun: search, description: formatToggles(search) }
      : { search, description: l10n.t("in the sidebar") }),
  }));
  return [
    ...buildSection(l10n.t("recent"), recent),
    ...buildSection(l10n.t("saved"), saved.map(buildSavedSearchItem)),
  ];
}

/** The palette has one line and the toggles, but no filters, scopes or sort orders. */
function fitsPalette(search: Search): boolean {
  const isPlain = !isNarrowed(search) && !search.scopes?.length && search.sort === BLANK_SEARCH.sort;
  return isPlain && !/[\r\n]/.test(search.query);
}

/** One row for each file. `expanded` has, by URI, the files whose other lines follow their row. */
export function buildResultItems(
  search: Search,
  { hits, suggestion, notices = [] }: SearchResult,
  expanded: ReadonlyMap<string, Hit>,
): PaletteItem[] {
  const exact = hits.filter(({ kind }) => kind === "exact");
  const loose = hits.filter(isLoose);
  const related = [
    ...hits.filter(({ respelled }) => respelled),
    ...(exact.length > 0 ? loose.slice(0, MAX_LOOSE_HITS) : loose),
  ];
  const folders = abbreviateFolders([...exact, ...related].map((hit) => splitPath(hit).dir));
  const buildItems = (hit: Hit): PaletteItem[] => {
    const full = expanded.get(hit.uri);
    const item = buildFileItem(full ?? hit, folders.get(splitPath(hit).dir), full !== undefined);
    return full ? [item, ...buildOtherLineItems(full, search)] : [item];
  };
  const items = [
    ...exact.flatMap(buildItems),
    ...(suggestion ? [buildQueryItem(suggestion, "lightbulb", l10n.t("Did you mean this?"))] : []),
    ...buildSection(l10n.t("related"), related.flatMap(buildItems)),
    ...notices.map((notice) => buildMessageItem(notice, "warning")),
  ];
  if (items.length > 0) return items;
  const message = buildMessageItem(l10n.t("No file has this text. Try fewer words."), "info");
  return [{ ...message, description: formatToggles(search) }];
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

/** How many of the editor's first rows a palette with these items may hide. */
export function estimateCoveredRows(items: readonly PaletteItem[]): number {
  const lines = items.reduce((sum, { detail }) => sum + (detail ? 2 : 1), 0);
  return Math.ceil(
    (HEIGHTS.aboveList + Math.min(lines * HEIGHTS.listLine, HEIGHTS.maxList)) / HEIGHTS.editorRow,
  );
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

/** Shows the best line, which Enter opens, over its place. The blank icon aligns the two. */
function buildFileItem(hit: Hit, folder: string | undefined, isExpanded: boolean): PaletteItem {
  const { base, name } = splitPath(hit);
  const line = findBestLine(hit);
  const item = { hit, line, alwaysShow: true, iconPath: new ThemeIcon("file"), buttons: [buildSideButton()] };
  if (!line) return { ...item, label: escapeIcons(base), description: escapeIcons(folder ?? "") };
  const count = hit.lineCount === 1 ? l10n.t("1 line") : l10n.t("{0} lines", formatNumber(hit.lineCount));
  const place = describePlace(hit, line, LOCAL_WORDING);
  const details =
    place === undefined
      ? [`${base}:${line.line + 1}`, folder, count, formatTellingTrail(line, name)]
      : [base, place, folder, count, line.headings?.at(-1)];
  const linesButton: RowButton = {
    action: "toggleLines",
    iconPath: new ThemeIcon(isExpanded ? "fold" : "unfold"),
    tooltip: isExpanded ? l10n.t("Hide Other Lines (→)") : l10n.t("Show Other Lines (→)"),
  };
  return {
    ...item,
    label: escapeIcons(buildSnippet(toShownLine(line).preview, BEST_LINE_WIDTH).text),
    detail: `$(blank) ${escapeIcons(details.filter(Boolean).join(" · "))}`,
    ...(hit.lineCount > 1 && {
      iconPath: new ThemeIcon(isExpanded ? "chevron-down" : "chevron-right"),
      buttons: [linesButton, ...item.buttons],
    }),
  };
}

function buildOtherLineItems(hit: Hit, search: Search): PaletteItem[] {
  const best = findBestLine(hit);
  const items = hit.lines
    .filter((line) => line !== best)
    .map((line) => ({
      ...buildMessageItem(buildSnippet(toShownLine(line).preview, OTHER_LINE_WIDTH).text, "blank"),
      hit,
      line,
      description: escapeIcons(formatLinePlace(hit, line)),
      buttons: [buildSideButton()],
    }));
  const unlisted = hit.lineCount - hit.lines.length;
  if (unlisted <= 0) return items;
  const label = l10n.t("{0} more, in the sidebar", formatNumber(unlisted));
  return [...items, { ...buildMessageItem(label, "ellipsis"), search }];
}

function buildSideButton(): RowButton {
  return {
    action: "openToSide",
    iconPath: new ThemeIcon("split-horizontal"),
    tooltip: l10n.t("Open to the Side"),
  };
}

function splitPath(hit: Hit): path.ParsedPath {
  return path.posix.parse(formatDisplayPath(hit));
}

/** Nothing where the trail would only repeat the matched name, and no class that the file is named for. */
function formatTellingTrail(line: HitLine, fileName: string): string {
  const symbols = line.symbols?.slice(line.symbols[0] === fileName ? 1 : 0);
  const isOwnName = symbols?.length === 1 && findMatchInOwnName(line) !== undefined;
  return isOwnName ? "" : formatTrail(symbols);
}

function buildQueryItem(query: string, icon: string, description?: string): PaletteItem {
  return { ...buildMessageItem(query, icon), query, description };
}

function buildSection(label: string, items: PaletteItem[]): PaletteItem[] {
  return items.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...items] : [];
}
