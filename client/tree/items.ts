import path from "node:path";
import { l10n, ThemeIcon, TreeItem, TreeItemCollapsibleState, Uri } from "vscode";
import { formatTrail } from "../../shared/hit-lines";
import type { HitLine } from "../../shared/search";
import {
  formatDisplayPath,
  formatFileCount,
  formatLineCount,
  formatLinePlace,
  formatNumber,
} from "../search/labels";
import type { VisibleHit } from "../search/results";
import { buildSnippet, formatPreview } from "../search/snippet";
import type { Row } from "./rows";

const LEAD_COLUMNS = 8;

type ItemAppearance = Pick<
  TreeItem,
  "label" | "description" | "iconPath" | "resourceUri" | "tooltip" | "accessibilityInformation"
>;

/** Labels and tooltips are never Markdown, so file text needs no escaping here. */
export function toTreeItem(row: Row): TreeItem {
  const { Expanded, None } = TreeItemCollapsibleState;
  const item = new TreeItem("", row.children.length > 0 ? Expanded : None);
  const command =
    row.children.length > 0 ? undefined : { title: "", command: "xun.openRow", arguments: [row] };
  return Object.assign(item, { id: row.id, contextValue: row.kind, command }, getAppearance(row));
}

function getAppearance(row: Row): ItemAppearance {
  switch (row.kind) {
    case "related":
      return {
        label: l10n.t("Related"),
        iconPath: new ThemeIcon("lightbulb"),
        tooltip: l10n.t("Files that match loosely: by some of the words, by pinyin or by name."),
      };
    case "folder":
      return {
        label: row.folder,
        description: formatNumber(row.children.length),
        iconPath: new ThemeIcon("folder"),
        tooltip: row.folder,
        accessibilityInformation: { label: `${row.folder}, ${formatFileCount(row.children.length)}` },
      };
    case "file":
      return getFileAppearance(row.hit, row.folder);
    case "heading":
      return { label: row.trail, iconPath: new ThemeIcon("symbol-string"), tooltip: row.trail };
    case "definition":
      return { label: row.trail, iconPath: new ThemeIcon("symbol-method"), tooltip: row.trail };
    case "line":
      return getLineAppearance(row.line, row.isUnderDefinition);
    case "moreLines":
      return {
        label: l10n.t("Show all {0}", formatLineCount(row.hit.lineCount)),
        iconPath: new ThemeIcon("ellipsis"),
      };
    case "moreFiles":
      return { label: l10n.t("Show more"), iconPath: new ThemeIcon("chevron-down") };
  }
}

function getFileAppearance(hit: VisibleHit, folder: string): ItemAppearance {
  const hasLines = hit.lineCount > 0;
  const details = [
    formatDisplayPath(hit),
    hasLines && formatLineCount(hit.lineCount),
    hit.encoding !== "utf8" && hit.encoding,
    !hit.uri.startsWith("file:") && l10n.t("read-only copy from the cluster"),
  ].filter(Boolean);
  return {
    label: path.posix.basename(hit.path),
    // The count goes first, because a narrow sidebar truncates the end.
    description: [hasLines && formatNumber(hit.lineCount), folder !== "." && folder]
      .filter(Boolean)
      .join(" · "),
    resourceUri: Uri.parse(hit.uri),
    iconPath: ThemeIcon.File,
    tooltip: details.join(" · "),
    accessibilityInformation: { label: details.join(", ") },
  };
}

function getLineAppearance(
  { preview, line, headings, symbols }: HitLine,
  isUnderDefinition: boolean,
): ItemAppearance {
  const { text, ranges } = buildSnippet(preview, { lead: LEAD_COLUMNS });
  const wholeText = formatPreview(preview).trim();
  const summary = l10n.t("Line {0}: {1}", line + 1, wholeText);
  const definitions = formatTrail(symbols);
  return {
    label: { label: text, highlights: ranges },
    description: formatLinePlace(isUnderDefinition ? { line } : { line, symbols }),
    tooltip: [formatTrail(headings), definitions, summary].filter(Boolean).join("\n"),
    accessibilityInformation: {
      label: definitions ? l10n.t("Line {0} in {1}: {2}", line + 1, definitions, wholeText) : summary,
    },
  };
}
