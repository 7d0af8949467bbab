import { type ConfigurationChangeEvent, type Uri, workspace } from "vscode";
import {
  type ClusterSettings,
  DEFAULT_SETTINGS,
  type FolderSettings,
  type PartialSettings,
} from "../../shared/settings";
import { type EditorExcludes, excludedGlobs } from "./editor-excludes";

const SOURCES = ["xun", "files.exclude", "search.exclude", "search.useGlobalIgnoreFiles", "files.encoding"];

export function affectsServer(change: ConfigurationChangeEvent): boolean {
  return SOURCES.some((section) => change.affectsConfiguration(section));
}

/** The server checks the values, and names any that it cannot use. */
export function serverSettings(): PartialSettings {
  return {
    ...folderSettings(null),
    ...read(null, "userWords", "dictionaryFile", "foldHanVariants", "previewLength", "previewKeepsLineStart"),
    cluster: clusterSettings(),
    folders: Object.fromEntries(
      (workspace.workspaceFolders ?? []).map(({ uri }) => [uri.toString(), folderSettings(uri)]),
    ),
  };
}

export function clusterSettings(): ClusterSettings {
  const entries = Object.entries(DEFAULT_SETTINGS.cluster);
  return Object.fromEntries(
    entries.map(([name, fallback]) => [name, userValue(`cluster.${name}`) ?? fallback]),
  ) as unknown as ClusterSettings;
}

export function indexDir(): string | undefined {
  const value = userValue("indexDir");
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** A cloned repository must not be able to say where queries are sent or files are written. */
function userValue(name: string): unknown {
  return workspace.getConfiguration("xun").inspect(name)?.globalValue;
}

function folderSettings(folder: Uri | null): FolderSettings {
  const editor = workspace.getConfiguration(undefined, folder);
  const own = read(
    folder,
    "useIgnoreFiles",
    "followSymlinks",
    "indexCloudFiles",
    "exclude",
    "maxFileSizeMB",
    "encodings",
    "watch",
    "pollSeconds",
  );
  const inherited = excludedGlobs(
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

function read<Name extends keyof typeof DEFAULT_SETTINGS>(
  folder: Uri | null,
  ...names: Name[]
): Pick<typeof DEFAULT_SETTINGS, Name> {
  const section = workspace.getConfiguration("xun", folder);
  return Object.fromEntries(names.map((name) => [name, section.get(name, DEFAULT_SETTINGS[name])])) as Pick<
    typeof DEFAULT_SETTINGS,
    Name
  >;
}
