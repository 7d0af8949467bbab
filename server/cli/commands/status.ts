import type { FolderStatus, Status } from "../../../shared/status";
import type { Engine } from "../../engine/engine";
import { formatBytes, formatCount } from "../../platform/format";
import { uriToPath } from "../../platform/paths";
import { type Folder, resolveFolders, toDisplayPath, argumentToUri } from "../folders";
import { print, printable, printableJson } from "../output/terminal";
import type { SettingFlags } from "../setting-flags";
import { withEngine } from "../with-engine";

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

export async function status(folderArgs: string[], flags: StatusFlags): Promise<void> {
  const folders = resolveFolders(folderArgs);
  await withEngine({ folders, flags }, async (engine) => {
    const { data, lines } = await buildReport(engine, folders, flags);
    await print((flags.json ? [printableJson(data)] : lines.map(printable)).map((line) => `${line}\n`));
  });
}

async function buildReport(engine: Engine, folders: Folder[], flags: StatusFlags): Promise<Report> {
  if (flags.skipped) {
    const data = await engine.skipped();
    return { data, lines: data.map((file) => `${toDisplayPath(folders, file)}: ${file.reason}`) };
  }
  if (flags.doubtful) {
    const data = await engine.doubtful();
    return { data, lines: data.map((file) => `${toDisplayPath(folders, file)}: ${file.encoding}`) };
  }
  if (flags.why !== undefined) {
    const data = await engine.why(argumentToUri(flags.why));
    return { data, lines: [`${flags.why}: ${data.indexed ? "indexed" : "not indexed"}. ${data.reason}`] };
  }
  const data = engine.status();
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
