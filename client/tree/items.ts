import path from "node:path";
import { l10n, ThemeIcon, TreeItem, TreeItemCollapsibleState, Uri } from "vscode";
import { formatDisplayPath, formatFileCount, formatLineCount, formatNumber } from "../search/labels";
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
      return { label: row.breadcrumb, iconPath: new ThemeIcon("symbol-string"), tooltip: row.breadcrumb };
    case "line": {
      const { preview, line, headings = [] } = row.line;
      const { text, ranges } = buildSnippet(preview, { lead: LEAD_COLUMNS });
      const ariaLabel = l10n.t("Line {0}: {1}", line + 1, formatPreview(preview).trim());
      return {
        label: { label: text, highlights: ranges },
        description: `:${line + 1}`,
        tooltip: headings.length > 0 ? `${headings.join(" › ")}\n${ariaLabel}` : ariaLabel,
        accessibilityInformation: { label: ariaLabel },
      };
    }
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
