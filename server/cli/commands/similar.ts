import path from "node:path";
import type { Settings } from "../../../shared/settings";
import { Document } from "../../documents/document";
import { FolderLoader } from "../../documents/loader";
import { resolveFolderSettings } from "../../engine/workspace-folders";
import { InputError } from "../../platform/errors";
import { toRelativePath } from "../../platform/paths";
import { resolveFolders, statReadable, argumentToUri } from "../folders";
import type { OutputFlags } from "../output-flags";
import { chooseListing } from "../output/listing-format";
import type { Terminal } from "../output/terminal";
import { type SettingFlags, toSettings } from "../setting-flags";
import { type Invocation, withSession } from "../with-session";
import { toPageParams, printHits } from "./page";

export type SimilarFlags = OutputFlags & SettingFlags;

export async function similar(
  file: string,
  folderArgs: string[],
  flags: SimilarFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  if (!statReadable(file, "file", terminal).isFile()) throw new InputError(`${file} is not a file.`);
  const folders = resolveFolders(folderArgs, terminal);
  // The engine reads only files inside its folders, so any other file's text is passed to it.
  const inside = folders.some(({ root }) => toRelativePath(root, terminal.resolvePath(file)) !== undefined);
  const text = inside ? undefined : await loadText(file, toSettings(flags), terminal);
  const presentation = { folders, flags, format: chooseListing(flags, terminal.traits.stdout.isTTY) };
  await withSession(invocation, { folders, flags }, async (session) => {
    // Nearly every file is slightly similar, so the default limit applies even to formats that list every hit.
    const params = {
      ...toPageParams(presentation),
      limit: flags.limit,
      uri: argumentToUri(file, terminal),
      text,
    };
    const printed = await printHits(terminal, presentation, (sink) =>
      session.similar(params, terminal.signal, sink),
    );
    if (printed && !flags.json)
      terminal.printMessage(`Telling words: ${printed.result.keywords.join(", ") || "none"}`);
  });
}

async function loadText(file: string, settings: Settings, terminal: Terminal): Promise<string> {
  const { dir, base } = path.parse(terminal.resolvePath(file));
  const loaded = await new FolderLoader(dir, resolveFolderSettings(dir, settings)).load(base);
  if (!(loaded instanceof Document))
    throw new InputError(`${file} cannot be read as text: ${loaded.reason}.`);
  return loaded.text;
}
