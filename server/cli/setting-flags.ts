// The flags that stand for the xun.* settings.
import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_SETTINGS, type Settings } from "../../shared/settings";
import { readSettings, SETTING_SCHEMAS } from "../engine/validation/settings";
import { resolveUserPath } from "../platform/paths";
import { checked, collect, numberBy } from "./flag-values";

export interface SettingFlags {
  indexDir?: string;
  ignore?: boolean;
  ignoreGlobal?: boolean;
  follow?: boolean;
  cloudFiles?: boolean;
  exclude?: string[];
  maxFileSize?: number;
  encoding?: Record<string, string>;
  userWord?: string[];
  dictionary?: string;
  hanVariants?: boolean;
  previewLength?: number;
  keepLineStart?: boolean;
}

export function addIndexDirOption(command: Command): void {
  command.option("--index-dir <DIR>", "where indexes are kept (default: the user's cache folder)", absolute);
}

/** What decides which files are indexed, and how they are read. */
export function addIndexingOptions(command: Command): void {
  command
    .optionsGroup("Indexing:")
    .option("--no-ignore", "also index what .gitignore, .ignore and .rgignore leave out")
    .option("--ignore-global", "also leave out what git's global ignore file names")
    .option("--no-follow", "do not follow symbolic links")
    .option("--cloud-files", "read, and so download, files that are kept only in the cloud")
    .option("--exclude <GLOB>", "keep files out of the index", collect)
    .option(
      "--max-file-size <MB>",
      `skip larger files (default: ${DEFAULT_SETTINGS.maxFileSizeMB})`,
      numberBy(SETTING_SCHEMAS.maxFileSizeMB),
    )
    .option("--encoding <[GLOB=]NAME>", "read files in this encoding instead of detecting it", addEncoding);
  addIndexDirOption(command);
}

/** What decides how text is split, folded and cut. */
export function addTextOptions(command: Command): void {
  command
    .optionsGroup("Text:")
    .option("--user-word <WORD>", "add a word to jieba's dictionary", collect)
    .option(
      "--dictionary <FILE>",
      `a dictionary in jieba's format, relative to each folder (default: ${DEFAULT_SETTINGS.dictionaryFile})`,
    )
    .option("--no-han-variants", "keep Traditional and Simplified Han apart")
    .option(
      "--preview-length <N>",
      `cut longer lines to their densest window (default: ${DEFAULT_SETTINGS.previewLength})`,
      numberBy(SETTING_SCHEMAS.previewLength),
    )
    .option("--keep-line-start", "keep the start of a line that is cut");
}

export function settingsOf(flags: SettingFlags): Settings {
  return readSettings({
    useIgnoreFiles: flags.ignore,
    useGlobalIgnoreFiles: flags.ignoreGlobal,
    followSymlinks: flags.follow,
    indexCloudFiles: flags.cloudFiles,
    exclude: flags.exclude,
    maxFileSizeMB: flags.maxFileSize,
    encodings: flags.encoding,
    userWords: flags.userWord,
    dictionaryFile: flags.dictionary,
    foldHanVariants: flags.hanVariants,
    previewLength: flags.previewLength,
    previewKeepsLineStart: flags.keepLineStart,
  }).settings;
}

function absolute(value: string): string {
  // An unset shell variable would otherwise put the index in the folder being searched.
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return resolveUserPath(value);
}

function addEncoding(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = value.lastIndexOf("=");
  const glob = at > 0 ? value.slice(0, at) : "**";
  return { ...earlier, ...checked(SETTING_SCHEMAS.encodings, { [glob]: value.slice(at + 1) }) };
}
