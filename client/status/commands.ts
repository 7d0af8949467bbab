import {
  commands,
  env,
  type ExtensionContext,
  l10n,
  type LogOutputChannel,
  type QuickPickItem,
  QuickPickItemKind,
  Uri,
  window,
  workspace,
} from "vscode";
import type { FileRef, FolderStatus, SegmenterStatus, Status } from "../../shared/status";
import type { Server } from "../connection/server";
import { formatFileCount, formatNumber } from "../search/labels";
import { getTabFile } from "../search/working-set";
import type { Commands } from "../workbench/commands";
import { escapeIcons } from "../workbench/escape";
import { showInfo } from "../workbench/notifications";
import { formatServerStatus } from "./status-bar";

/** The status menu, and the commands that report on the index: its statistics, skipped files and guessed encodings. */
export function createStatusCommands(server: Server, log: LogOutputChannel): Commands {
  return {
    "xun.showStatus": async () => {
      const picked = await window.showQuickPick(buildStatusMenu(server), {
        title: `Xun Search: ${formatServerStatus(server)}`,
      });
      if (picked) await commands.executeCommand(picked.command);
    },
    "xun.showFigures": async () => {
      const items = buildStatisticsItems(await server.request("xun/status", {}));
      await window.showQuickPick(items, { title: l10n.t("Index Figures") });
    },
    "xun.showSkipped": async () => {
      const files = await server.request("xun/skipped", {});
      if (files.length === 0) showInfo(l10n.t("No file was skipped."));
      else await pickFile(l10n.t("Skipped Files"), files, ({ reason }) => reason);
    },
    "xun.showDoubtful": async () => {
      const files = await server.request("xun/doubtful", {});
      if (files.length === 0) showInfo(l10n.t("No file's encoding is in doubt."));
      else await pickFile(l10n.t("Files with a Guessed Encoding"), files, ({ encoding }) => encoding);
    },
    "xun.why": async (clicked?: Uri) => {
      await server.ready();
      const uri = clicked ?? getActiveFileUri() ?? (await window.showOpenDialog())?.at(0);
      if (!uri) return;
      const { indexed, reason } = await server.request("xun/why", { uri: uri.toString() });
      const name = workspace.asRelativePath(uri);
      if (indexed) showInfo(l10n.t("{0} is indexed. {1}", name, reason));
      else
        showInfo(l10n.t("{0} is not indexed. {1}", name, reason), [
          l10n.t("Open Settings"),
          "xun.openSettings",
        ]);
    },
    "xun.showLog": () => log.show(),
  };
}

export function createHelpCommands({ extension, extensionUri }: ExtensionContext): Commands {
  const page = env.language.toLowerCase() === "zh-cn" ? "syntax.zh-cn.md" : "syntax.md";
  return {
    "xun.showSyntax": () =>
      commands.executeCommand("markdown.showPreview", Uri.joinPath(extensionUri, "media", "help", page)),
    "xun.openSettings": () =>
      commands.executeCommand("workbench.action.openSettings", `@ext:${extension.id}`),
  };
}

function buildStatusMenu({ state }: Server): { label: string; command: string }[] {
  const needServer = [
    ["graph", l10n.t("Index Figures"), "xun.showFigures"],
    ["circle-slash", l10n.t("Skipped Files"), "xun.showSkipped"],
    ["symbol-text", l10n.t("Files with a Guessed Encoding"), "xun.showDoubtful"],
    ["question", l10n.t("Why Is This File Not Indexed?"), "xun.why"],
    ["refresh", l10n.t("Reindex Workspace"), "xun.reindex"],
    ["trash", l10n.t("Clear Index"), "xun.clearIndex"],
  ];
  const always = [
    ["debug-restart", l10n.t("Restart Server"), "xun.restart"],
    ["output", l10n.t("Show Log"), "xun.showLog"],
    ["gear", l10n.t("Open Settings"), "xun.openSettings"],
  ];
  const entries = state === "down" || state === "idle" ? always : [...needServer, ...always];
  return entries.map(([icon, label, command]) => ({ label: `$(${icon}) ${label}`, command }));
}

/**
 * Reads the tab and not `activeTextEditor`: files that are not indexed, such as binary or huge ones, often have no
 * text editor.
 */
function getActiveFileUri(): Uri | undefined {
  const uri = getTabFile(window.tabGroups.activeTabGroup.activeTab);
  return uri?.scheme === "file" ? uri : undefined;
}

async function pickFile<File extends FileRef>(
  title: string,
  files: File[],
  describe: (file: File) => string,
): Promise<void> {
  const items = files.map((file) => {
    const uri = Uri.parse(file.uri);
    return {
      uri,
      label: escapeIcons(workspace.asRelativePath(uri)),
      description: escapeIcons(describe(file)),
    };
  });
  const picked = await window.showQuickPick(items, { title, matchOnDescription: true });
  // Reveal the file instead of opening it: a skipped file can be a pipe, or gigabytes long.
  if (picked) await commands.executeCommand("revealInExplorer", picked.uri);
}

function buildStatisticsItems({ folders, segmenter }: Status): QuickPickItem[] {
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
