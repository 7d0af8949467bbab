import { l10n, type QuickPickItem, QuickPickItemKind, Uri, workspace } from "vscode";
import type { FolderStatus, SegmenterStatus, Status } from "../../shared/status";
import { escapeIcons } from "../plain-text";
import { formatFileCount, formatNumber } from "../search/counts";

export function buildStatisticsItems({ folders, segmenter }: Status): QuickPickItem[] {
  return [
    ...folders.flatMap(buildFolderItems),
    buildSeparator(l10n.t("Chinese words")),
    buildSegmenterItem(segmenter),
  ];
}

function buildFolderItems(folder: FolderStatus): QuickPickItem[] {
  const uri = Uri.parse(folder.uri);
  const watching = {
    events: l10n.t("Watching for changes"),
    poll: l10n.t("Rescanning for changes at intervals"),
    off: l10n.t("Not watching for changes"),
  };
  return [
    buildSeparator(workspace.getWorkspaceFolder(uri)?.name ?? uri.fsPath),
    {
      label: `$(files) ${l10n.t("{0} indexed", formatFileCount(folder.files))}`,
      description: l10n.t(
        "{0} of text, {1} skipped",
        formatBytes(folder.textBytes),
        formatNumber(folder.skipped),
      ),
    },
    {
      label: `$(database) ${l10n.t("Index: {0}, segments: {1}", formatBytes(folder.indexBytes), folder.segments)}`,
      description:
        folder.storage === "memory" ? l10n.t("this window keeps its changes in memory") : undefined,
      detail: escapeIcons(folder.indexPath),
    },
    { label: `$(eye) ${watching[folder.watching]}` },
  ];
}

function buildSegmenterItem({ state, reason }: SegmenterStatus): QuickPickItem {
  const labels = {
    idle: l10n.t("jieba loads when Chinese text needs it"),
    loading: l10n.t("jieba is loading"),
    jieba: l10n.t("jieba is loaded"),
    fallback: l10n.t("jieba is unavailable, so Intl.Segmenter stands in"),
  };
  return { label: `$(whole-word) ${labels[state]}`, detail: reason && escapeIcons(reason) };
}

function buildSeparator(label: string): QuickPickItem {
  return { label, kind: QuickPickItemKind.Separator };
}

function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB"];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${formatNumber(Number((bytes / 1000 ** power).toPrecision(3)))} ${units[power]}`;
}
