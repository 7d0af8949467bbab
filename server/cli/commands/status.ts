import type { FolderStatus, Status } from "../../../shared/status";
import type { CommandSession } from "../../engine/command-session";
import { formatBytes, formatCount } from "../../platform/format";
import { uriToPath } from "../../platform/paths";
import { type Folder, resolveFolders, toDisplayPath, argumentToUri } from "../folders";
import { printable, printableJson, type Terminal } from "../output/terminal";
import type { SettingFlags } from "../setting-flags";
import { type Invocation, withSession } from "../with-session";

export interface StatusFlags extends SettingFlags {
  json?: boolean;
  skipped?: boolean;
  doubtful?: boolean;
  why?: string;
}

interface Report {
  data: unknown;
  lines: string[];
}

export async function status(
  folderArgs: string[],
  flags: StatusFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  const folders = resolveFolders(folderArgs, terminal);
  await withSession(invocation, { folders, flags }, async (session) => {
    const { data, lines } = await buildReport(session, folders, flags, terminal);
    await terminal.print(
      (flags.json ? [printableJson(data)] : lines.map(printable)).map((line) => `${line}\n`),
    );
  });
}

async function buildReport(
  session: CommandSession,
  folders: Folder[],
  flags: StatusFlags,
  terminal: Terminal,
): Promise<Report> {
  if (flags.skipped) {
    const data = await session.index.skipped();
    return { data, lines: data.map((file) => `${toDisplayPath(folders, file)}: ${file.reason}`) };
  }
  if (flags.doubtful) {
    const data = await session.index.doubtful();
    return { data, lines: data.map((file) => `${toDisplayPath(folders, file)}: ${file.encoding}`) };
  }
  if (flags.why !== undefined) {
    const data = await session.index.why(argumentToUri(flags.why, terminal));
    return { data, lines: [`${flags.why}: ${data.indexed ? "indexed" : "not indexed"}. ${data.reason}`] };
  }
  const data = session.status();
  return { data, lines: [...data.folders.flatMap(formatFolder), ...formatSegmenter(data)] };
}

function formatFolder(folder: FolderStatus): string[] {
  return [
    uriToPath(folder.uri) ?? folder.uri,
    `  files    ${folder.files} (${formatBytes(folder.textBytes)})`,
    `  skipped  ${folder.skipped}`,
    `  index    ${formatBytes(folder.indexBytes)} in ${formatCount(folder.segments, "segment")}`,
    `  kept in  ${folder.indexPath}${folder.storage === "memory" ? " (this command could not write to it)" : ""}`,
  ];
}

function formatSegmenter({ segmenter }: Status): string[] {
  return segmenter.state === "fallback"
    ? [`Intl.Segmenter stands in for jieba: ${segmenter.reason ?? ""}`]
    : [];
}
