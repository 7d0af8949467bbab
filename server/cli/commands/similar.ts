import path from "node:path";
import type { Settings } from "../../../shared/settings";
import { settingsIn } from "../../engine/workspace-folders";
import { EncodingHints } from "../../files/encoding-hints";
import { relativePathIn } from "../../files/paths";
import { readBytes } from "../../files/read-text";
import { resolveTyped } from "../../files/typed-paths";
import { InputError } from "../../input-error";
import { decode } from "../../text/encoding/decode";
import { foldersOf, statOf, uriOfArgument } from "../folders";
import type { OutputFlags } from "../output-flags";
import { say } from "../output/streams";
import { type SettingFlags, settingsOf } from "../setting-flags";
import { NEVER_ABORTED, withEngine } from "../with-engine";
import { pageParamsOf, printResult } from "./page";

export type SimilarFlags = OutputFlags & SettingFlags;

export async function similar(file: string, folderArgs: string[], flags: SimilarFlags): Promise<void> {
  if (!statOf(file, "file").isFile()) throw new InputError(`${file} is not a file.`);
  const folders = foldersOf(folderArgs);
  // The engine reads only files of its folders.
  const inside = folders.some(({ root }) => relativePathIn(root, resolveTyped(file)) !== undefined);
  const text = inside ? undefined : textOf(file, settingsOf(flags));
  await withEngine({ folders, flags }, async (engine) => {
    // Nearly every file is a little like another, so here no format lists them all.
    const params = { ...pageParamsOf(flags), limit: flags.limit, uri: uriOfArgument(file), text };
    const result = await engine.similar(params, NEVER_ABORTED);
    await printResult(folders, result, flags);
    if (!flags.json) say(`Telling words: ${result.keywords.join(", ") || "none"}`);
  });
}

function textOf(file: string, settings: Settings): string {
  const location = resolveTyped(file);
  const read = readBytes(location, settings.maxFileSizeMB * 2 ** 20) ?? { skipped: "there is no such file" };
  if ("skipped" in read) throw new InputError(`${file} cannot be read as text: ${read.skipped}.`);
  const hints = new EncodingHints(settingsIn(path.dirname(location), settings));
  const decoded = decode(read.bytes, hints.for(path.basename(location)));
  if (!decoded) throw new InputError(`${file} cannot be read as text: binary.`);
  return decoded.text;
}
