import { l10n, ProgressLocation, window } from "vscode";
import type { Server } from "../connection/server";
import { formatFileCount, formatNumber } from "../search/labels";
import type { Commands } from "../workbench/commands";
import { showInfo } from "../workbench/notifications";
import { toPercent } from "./status-bar";

/** Commands that rebuild, optimize or clear the index, or restart the server. */
export function createMaintenanceCommands(server: Server): Commands {
  return {
    "xun.reindex": () => reindex(server),
    "xun.optimize": async () => {
      const progress = { location: ProgressLocation.Window, title: l10n.t("Optimizing the index") };
      await window.withProgress(progress, () => server.request("xun/optimize", {}));
      showInfo(l10n.t("The index is optimized."));
    },
    "xun.clearIndex": async () => {
      await server.request("xun/clear", {});
      showInfo(l10n.t("The stored index is removed. Xun is indexing afresh."));
    },
    "xun.restart": async () => {
      await server.restart();
      await server.ready();
    },
  };
}

async function reindex(server: Server): Promise<void> {
  await server.ready();
  const options = { location: ProgressLocation.Notification, title: l10n.t("Reindexing"), cancellable: true };
  await window.withProgress(options, async (bar, cancellation) => {
    let shown = 0;
    const listener = server.onDidChangeState(() => {
      const progress = server.status?.progress;
      if (!progress?.total) return;
      // A progress bar cannot move back, but the percentage can drop: the total grows while folders are being walked.
      const increment = Math.max(toPercent(progress) - shown, 0);
      shown += increment;
      bar.report({ increment, message: `${formatNumber(progress.done)} / ${formatNumber(progress.total)}` });
    });
    try {
      await server.request("xun/reindex", {}, cancellation);
      const { files } = await server.request("xun/status", {});
      showInfo(l10n.t("Xun has reindexed {0}.", formatFileCount(files)));
    } catch (error) {
      if (!cancellation.isCancellationRequested) throw error;
      showInfo(l10n.t("Reindexing was cancelled. The earlier index stays in use."));
    } finally {
      listener.dispose();
    }
  });
}
