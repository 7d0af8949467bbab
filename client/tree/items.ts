import path from "node:path";
import { l10n, ThemeIcon, TreeItem, TreeItemCollapsibleState, Uri } from "vscode";
import { formatPreview, formatTrail } from "../../shared/hit-lines";
import { unquotePreview } from "../../shared/notebook-lines";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit } from "../../shared/search";
import { previewReplacement, type Rewriter } from "../replace/match-text";
import {
  formatDisplayPath,
  formatFileCount,
  formatLineCount,
  formatLinePlace,
  formatMatchCount,
  formatNumber,
  LOCAL_WORDING,
} from "../search/labels";
import { describePlace } from "../search/places";
import { confineSnippet, fitName, fitSnippet } from "../search/snippet";
import { collectHits, isPartOfFile, listAncestors, type Row } from "./rows";
import type { Ruler } from "./ruler";

/** Of a row's width. */
const MAX_PLACE_SHARE = 0.4;

type ItemAppearance = Pick<
  TreeItem,
  "label" | "description" | "iconPath" | "resourceUri" | "tooltip" | "accessibilityInformation"
>;

export interface ItemOptions {
  ruler: Ruler;
  /** Set while there is a text to replace with. */
  rewriter?: Rewriter;
}

/** Labels and tooltips are never Markdown, so file text needs no escaping here. */
export function toTreeItem(row: Row, options: ItemOptions): TreeItem {
  const { Collapsed, Expanded, None } = TreeItemCollapsibleState;
  const state = row.kind === "related" && row.isAside ? Collapsed : Expanded;
  const item = new TreeItem("", row.children.length > 0 ? state : None);
  // A click folds a row that has no command.
  const opens = !["folder", "related", "respelled", "removed"].includes(row.kind);
  const command = opens ? { title: "", command: "xun.openRow", arguments: [row] } : undefined;
  const contextValue = [row.kind, isEditable(row) && "editable", isInLocalDocument(row) && "document"]
    .filter(Boolean)
    .join(" ");
  return Object.assign(item, { id: row.id, contextValue, command }, getAppearance(row, options));
}

function isEditable(row: Row): boolean {
  const hits = "hit" in row ? [row.hit] : collectHits(row);
  return hits.some((hit) => hit.kind === "exact" && isReplaceable(hit));
}

function isReplaceable({ uri, document }: Hit): boolean {
  return document === undefined && !uri.startsWith(CLUSTER_SCHEME);
}

function isInLocalDocument(row: Row): boolean {
  const hit = "hit" in row ? row.hit : isPartOfFile(row) ? collectHits(row)[0] : undefined;
  return hit?.document !== undefined && !hit.uri.startsWith(CLUSTER_SCHEME);
}

function getAppearance(row: Row, options: ItemOptions): ItemAppearance {
  const { ruler } = options;
  const depth = listAncestors(row).length;
  /** The count is the first thing after the label, and a label that would push it out is shortened. */
  const fitBeforeCount = (label: string, count: string): string =>
    fitName(label, ruler.getRoom(depth, { hasIcon: true }) - ruler.measure(` ${count} …`), ruler.measure);
  switch (row.kind) {
    case "respelled":
      return {
        label: l10n.t("Other spellings"),
        iconPath: new ThemeIcon("symbol-text"),
        tooltip: l10n.t("Files that have the whole query, written in another way."),
      };
    case "related":
      return {
        label: l10n.t("Related"),
        description: formatNumber(row.files) + (row.children.at(-1)?.kind === "moreFiles" ? "+" : ""),
        iconPath: new ThemeIcon("lightbulb"),
        tooltip: l10n.t("Files that match loosely: by some of the words, by pinyin or by name."),
      };
    case "folder":
      return {
        label: fitBeforeCount(row.folder, formatNumber(row.children.length)),
        description: formatNumber(row.children.length),
        iconPath: new ThemeIcon("folder"),
        tooltip: row.folder,
        accessibilityInformation: { label: `${row.folder}, ${formatFileCount(row.children.length)}` },
      };
    case "file":
      return getFileAppearance(row.hit, row.folder, fitBeforeCount);
    case "heading":
      return { label: row.trail, iconPath: new ThemeIcon("symbol-string"), tooltip: row.trail };
    case "definition":
      return { label: row.trail, iconPath: new ThemeIcon("symbol-method"), tooltip: row.trail };
    case "line":
      return getLineAppearance(row, depth, options);
    case "removed":
      return {
        description: row.name,
        iconPath: new ThemeIcon("dash"),
        accessibilityInformation: { label: l10n.t("Removed: {0}", row.name) },
      };
    case "moreFiles":
      return { label: l10n.t("Show more"), iconPath: new ThemeIcon("chevron-down") };
  }
}

function getFileAppearance(
  hit: Hit,
  folder: string,
  fitBeforeCount: (label: string, count: string) => string,
): ItemAppearance {
  const { matchCount, lineCount, encoding, uri } = hit;
  const count = lineCount > 0 ? formatNumber(matchCount ?? lineCount) : "";
  const details = [
    formatDisplayPath(hit),
    lineCount > 0 && (matchCount === undefined ? formatLineCount(lineCount) : formatMatchCount(matchCount)),
    encoding !== "utf8" && encoding,
    uri.startsWith(CLUSTER_SCHEME) && l10n.t("read-only copy from the cluster"),
  ].filter(Boolean);
  return {
    label: fitBeforeCount(path.posix.basename(hit.path), count),
    description: [count, folder !== "." && folder].filter(Boolean).join(" · "),
    resourceUri: Uri.parse(uri),
    iconPath: ThemeIcon.File,
    tooltip: details.join(" · "),
    accessibilityInformation: { label: details.join(", ") },
  };
}

function getLineAppearance(
  { hit, line: hitLine, parent }: Row & { kind: "line" },
  depth: number,
  options: ItemOptions,
): ItemAppearance {
  const { ruler } = options;
  const { line, headings, symbols, location } = hitLine;
  const rewriter = hit.document === undefined ? options.rewriter : undefined;
  const written = rewriter ? previewReplacement(hitLine, rewriter) : hitLine.preview;
  const preview = location?.notebookCell === undefined ? written : unquotePreview(written);
  const place = describePlace(hit, hitLine, LOCAL_WORDING);
  const description = formatLinePlace(hit, {
    ...hitLine,
    symbols: parent?.kind === "definition" ? undefined : symbols,
    headings: parent?.kind === "heading" ? undefined : headings,
  });
  const room = ruler.getRoom(depth, { hasIcon: false });
  // A paragraph fills any row, so it gives way to its place.
  const placeWidth = Math.min(ruler.measure(` ${place || description} …`), room * MAX_PLACE_SHARE);
  const { text, ranges } =
    place === undefined || description === ""
      ? fitSnippet(preview, room, ruler.measure)
      : confineSnippet(preview, room - placeWidth, ruler.measure);
  const wholeText = formatPreview(preview).trim();
  const summary = formatLineSummary(place, line, wholeText);
  const definitions = formatTrail(symbols);
  const isRespelled = hitLine.matches?.some((match) => rewriter?.isSpelledAsQuery(match) === false);
  const caution = isRespelled && l10n.t("Written differently from the query, so Replace All asks about it.");
  return {
    label: { label: text, highlights: ranges },
    description,
    iconPath: isRespelled ? new ThemeIcon("warning") : undefined,
    tooltip: [formatTrail(headings), definitions, summary, caution].filter(Boolean).join("\n"),
    accessibilityInformation: {
      label: definitions ? l10n.t("Line {0} in {1}: {2}", line + 1, definitions, wholeText) : summary,
    },
  };
}

function formatLineSummary(place: string | undefined, line: number, text: string): string {
  if (place === undefined) return l10n.t("Line {0}: {1}", line + 1, text);
  return place === "" ? text : l10n.t("{0}: {1}", place, text);
}
