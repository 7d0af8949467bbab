import { InputError } from "../../input-error";
import { foldersOf, statOf, uriOfArgument } from "../folders";
import type { OutputFlags } from "../output-flags";
import { say } from "../output/streams";
import type { SettingFlags } from "../setting-flags";
import { NEVER_ABORTED, withEngine } from "../with-engine";
import { pageParamsOf, printResult } from "./page";

export type SimilarFlags = OutputFlags & SettingFlags;

export async function similar(file: string, folderArgs: string[], flags: SimilarFlags): Promise<void> {
  if (!statOf(file, "file").isFile()) throw new InputError(`${file} is not a file.`);
  const folders = foldersOf(folderArgs);
  await withEngine({ folders, flags }, async (engine) => {
    // Nearly every file is a little like another, so here no format lists them all.
    const params = { ...pageParamsOf(flags), limit: flags.limit, uri: uriOfArgument(file) };
    const result = await engine.similar(params, NEVER_ABORTED);
    await printResult(engine, folders, result, flags);
    if (!flags.json) say(`Telling words: ${result.keywords.join(", ") || "none"}`);
  });
}
