import path from "node:path";
import type { Settings } from "../../../shared/settings";
import { Document } from "../../documents/document";
import { FolderLoader } from "../../documents/loader";
import { resolveFolderSettings } from "../../engine/workspace-folders";
import { InputError } from "../../platform/errors";
import { toRelativePath, resolveUserPath } from "../../platform/paths";
import { resolveFolders, statReadable, argumentToUri } from "../folders";
import type { OutputFlags } from "../output-flags";
import { printMessage } from "../output/terminal";
import { type SettingFlags, toSettings } from "../setting-flags";
import { NEVER_ABORTED, withEngine } from "../with-engine";
import { toPageParams, printHits } from "./page";

export type SimilarFlags = OutputFlags & SettingFlags;

export async function similar(file: string, folderArgs: string[], flags: SimilarFlags): Promise<void> {
  if (!statReadable(file, "file").isFile()) throw new InputError(`${file} is not a file.`);
  const folders = resolveFolders(folderArgs);
  // The engine reads only files inside its folders, so any other file's text is passed to it.
  const inside = folders.some(({ root }) => toRelativePath(root, resolveUserPath(file)) !== undefined);
  const text = inside ? undefined : await loadText(file, toSettings(flags));
  await withEngine({ folders, flags }, async (engine) => {
    // Nearly every file is slightly similar, so the default limit applies even to formats that list every hit.
    const params = { ...toPageParams(flags), limit: flags.limit, uri: argumentToUri(file), text };
    const printed = await printHits(folders, flags, (sink) => engine.similar(params, NEVER_ABORTED, sink));
    if (printed && !flags.json)
      printMessage(`Telling words: ${printed.result.keywords.join(", ") || "none"}`);
  });
}

async function loadText(file: string, settings: Settings): Promise<string> {
  const { dir, base } = path.parse(resolveUserPath(file));
  const loaded = await new FolderLoader(dir, resolveFolderSettings(dir, settings)).load(base);
  if (!(loaded instanceof Document))
    throw new InputError(`${file} cannot be read as text: ${loaded.reason}.`);
  return loaded.text;
}
