// The flags that stand for the xun.* settings, made from shared/setting-declarations.ts.
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  listSettings,
  mapSettings,
  type SettingDeclaration,
  type SettingGroup,
  SETTINGS,
} from "../../shared/setting-declarations";
import type { Settings } from "../../shared/settings";
import { createSettingSchema, readSettings } from "../engine/validation/settings";
import { checkFlagValue, appendValue, numberParser } from "./flag-values";
import type { Terminal } from "./output/terminal";

/** A command's options. Those of the settings lie beside this one, under the names that commander gives them. */
export interface SettingFlags {
  indexDir?: string;
}

export function addIndexDirOption(command: Command): void {
  command.option(...SETTINGS.indexDir.flag, parseIndexDir);
}

/** What decides which files are indexed, and how they are read. */
export function addIndexingOptions(command: Command): void {
  addSettingOptions(command.optionsGroup("Indexing:"), listSettings("folder"));
  addIndexDirOption(command);
}

/** What decides how text is split, folded and cut. */
export function addTextOptions(command: Command): void {
  addSettingOptions(command.optionsGroup("Text:"), listSettings("window"));
}

export function addSettingOptions(command: Command, settings: SettingDeclaration[]): void {
  for (const setting of settings) {
    if (!setting.flag) continue;
    const [syntax, help] = setting.flag;
    const { default: fallback } = setting;
    const showsDefault = typeof fallback === "number" || (typeof fallback === "string" && fallback !== "");
    command.addOption(
      withParser(new Option(syntax, showsDefault ? `${help} (default: ${fallback})` : help), setting),
    );
  }
}

export function toSettings(flags: SettingFlags): Settings {
  return readSettings({ ...readSettingFlags("folder", flags), ...readSettingFlags("window", flags) })
    .settings;
}

export function resolveIndexDir({ indexDir }: SettingFlags, terminal: Terminal): string | undefined {
  return indexDir && terminal.resolvePath(indexDir);
}

/** The values of a group's settings, by key; undefined where no flag gave one. */
export function readSettingFlags(group: SettingGroup, flags: object): Record<string, unknown> {
  return mapSettings(
    group,
    ({ flag }): unknown => flag && Reflect.get(flags, new Option(flag[0]).attributeName()),
  );
}

function withParser(option: Option, setting: SettingDeclaration): Option {
  const schema = createSettingSchema(setting);
  switch (setting.type) {
    case "integer":
    case "number":
      return option.argParser(numberParser(schema));
    case "encoding":
      return option.argParser((value) => checkFlagValue(schema, value));
    case "choice":
      return option.choices(setting.choices);
    case "list":
      return option.argParser(appendValue);
    case "map":
      return option.argParser((value, earlier?: object) => ({
        ...earlier,
        ...(checkFlagValue(schema, parseMapEntry(value)) as object),
      }));
    default:
      // Free text has no parser: commander would repeat a refused value, and a URL may hold a password.
      return option;
  }
}

/** KEY=VALUE. A value alone is for the glob that matches every file. */
function parseMapEntry(entry: string): Record<string, string> {
  const at = entry.lastIndexOf("=");
  return { [at > 0 ? entry.slice(0, at) : "**"]: entry.slice(at + 1) };
}

function parseIndexDir(value: string): string {
  // An unset shell variable would otherwise put the index in the folder being searched.
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return value;
}
