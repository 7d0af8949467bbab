import { Disposable, l10n, StatusBarAlignment, ThemeColor, window } from "vscode";
import type { Progress } from "../../shared/status";
import type { Server } from "../connection/server";
import { formatFileCount, formatNumber } from "../search/labels";

/** Shows the server's state and the indexing progress. A click opens the status menu. */
export function createStatusBar(server: Server): Disposable {
  const item = window.createStatusBarItem("xun.status", StatusBarAlignment.Right);
  item.name = "Xun Search";
  item.command = "xun.showStatus";

  function update(): void {
    const { state, status } = server;
    const progress = status?.state === "indexing" && status.progress?.total ? status.progress : undefined;
    const hasFailed = state === "down" || server.hasIndexingFailed;
    const icon = hasFailed ? "error" : status?.state === "ready" ? "search" : "sync~spin";
    item.text = `$(${icon}) Xun${progress ? ` ${toPercent(progress)}%` : ""}`;
    item.tooltip = `Xun Search: ${formatServerStatus(server)}`;
    item.accessibilityInformation = { label: item.tooltip, role: "button" };
    item.backgroundColor = hasFailed ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    if (state === "idle") item.hide();
    else item.show();
  }

  update();
  return Disposable.from(item, server.onDidChangeState(update));
}

export function toPercent({ done, total }: Progress): number {
  return total === 0 ? 0 : Math.floor((100 * done) / total);
}

export function formatServerStatus({ state, status, hasIndexingFailed }: Server): string {
  if (state === "idle") return l10n.t("No folder is open");
  if (state === "down") return l10n.t("The server has stopped");
  if (!status) return l10n.t("Starting…");
  if (hasIndexingFailed) return l10n.t("Indexing has stopped");
  return [
    status.state === "indexing" ? l10n.t("Indexing…") : l10n.t("{0} indexed", formatFileCount(status.files)),
    status.skipped > 0 && l10n.t("{0} skipped", formatNumber(status.skipped)),
    status.segmenter.state === "fallback" && l10n.t("jieba is unavailable"),
  ]
    .filter(Boolean)
    .join(" · ");
}
