// The settings as the server takes them. Each one is declared in setting-declarations.ts.
import {
  type ClusterSettings,
  listSettings,
  mapSettings,
  type SettingGroup,
  type SettingNameWith,
  type TopLevelSettings,
} from "./setting-declarations";

export type { ClusterSettings };

/** The xun.* settings that the server reads, by the same names. */
export interface Settings extends TopLevelSettings {
  cluster: ClusterSettings;
  /** By folder URI: what differs for that folder of a multi-root workspace. */
  folders: Record<string, Partial<FolderSettings>>;
}

/** The settings that decide which files of a folder are indexed, and how they are read. */
export const FOLDER_SETTING_NAMES = listSettings("folder").map(
  ({ name }) => name as SettingNameWith<{ scope: "folder" }>,
);

export type FolderSettings = Pick<Settings, (typeof FOLDER_SETTING_NAMES)[number]>;

/** Settings as a client sends them: what is left out has its default. */
export type PartialSettings = Partial<Omit<Settings, "cluster">> & { cluster?: Partial<ClusterSettings> };

/** Kept apart from the settings, so that they are never stored or logged with them. */
export interface ClusterCredentials {
  username?: string;
  password?: string;
  apiKey?: string;
}

const listDefaults = (group: SettingGroup): object => mapSettings(group, (setting) => setting.default);

export const DEFAULT_SETTINGS = {
  ...listDefaults("folder"),
  ...listDefaults("window"),
  cluster: listDefaults("cluster"),
  folders: {},
} as Settings;
