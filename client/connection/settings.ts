// Reads the editor's settings, as shared/setting-declarations.ts declares them.
import { type ConfigurationChangeEvent, type Uri, workspace } from "vscode";
import {
  mapSettings,
  type SettingGroup,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../shared/setting-declarations";
import type { ClusterSettings, FolderSettings, PartialSettings } from "../../shared/settings";
import { type EditorExcludes, listExcludedGlobs } from "./editor-excludes";

const SOURCES = [
  "xun",
  "files.exclude",
  "search.exclude",
  "search.useGlobalIgnoreFiles",
  "files.encoding",
  "http",
];

export function affectsServer(change: ConfigurationChangeEvent): boolean {
  return SOURCES.some((section) => change.affectsConfiguration(section));
}

/** Unchecked: the user may have written any value. */
export function readSetting<Name extends SettingName>(
  name: Name,
  folder: Uri | null = null,
): SettingValue<Name> {
  const { scope, default: fallback } = SETTINGS[name];
  const section = workspace.getConfiguration("xun", folder);
  // A cloned repository must not be able to say where queries are sent or files are written.
  const value =
    scope === "user" ? (section.inspect(name)?.globalValue ?? fallback) : section.get(name, fallback);
  return value as SettingValue<Name>;
}

/** The server checks the values, and names any that it cannot use. */
export function serverSettings(): PartialSettings {
  return {
    ...folderSettings(null),
    ...readGroup("window"),
    cluster: clusterSettings(),
    folders: Object.fromEntries(
      (workspace.workspaceFolders ?? []).map(({ uri }) => [uri.toString(), folderSettings(uri)]),
    ),
  };
}

export function clusterSettings(): ClusterSettings {
  const own = readGroup("cluster") as ClusterSettings;
  // A workspace must not be able to name a proxy, which would see the queries and the credentials.
  const readUserValue = <Value>(name: string, fallback: Value): Value =>
    workspace.getConfiguration("http").inspect<Value>(name)?.globalValue ?? fallback;
  if (own.url === "" || readUserValue<string>("proxySupport", "") === "off") return own;
  return {
    ...own,
    proxy: readUserValue("proxy", own.proxy),
    noProxy: readUserValue("noProxy", own.noProxy),
    proxyAuthorization: readUserValue("proxyAuthorization", own.proxyAuthorization),
  };
}

export function indexDir(): string | undefined {
  const value: unknown = readSetting("indexDir");
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** Xun's own settings for a folder, and those that it derives from the editor's. */
function folderSettings(folder: Uri | null): FolderSettings {
  const editor = workspace.getConfiguration(undefined, folder);
  const own = readGroup("folder", folder) as FolderSettings;
  const inherited = listExcludedGlobs(
    editor.get<EditorExcludes>("files.exclude"),
    editor.get<EditorExcludes>("search.exclude"),
  );
  const encoding = editor.get("files.encoding", "utf8");
  return {
    ...own,
    exclude: inherited.concat(own.exclude),
    preferredEncoding: encoding.startsWith("utf8") ? "" : encoding,
    useGlobalIgnoreFiles: editor.get("search.useGlobalIgnoreFiles", false),
    confineLinks: !workspace.isTrusted,
  };
}

/** A setting that the editor does not show is never read from it, or a workspace could set it. */
function readGroup(group: SettingGroup, folder: Uri | null = null): object {
  return mapSettings(group, (setting) =>
    setting.section ? readSetting(setting.name, folder) : setting.default,
  );
}
