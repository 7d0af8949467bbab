// Every setting, declared once. The types, defaults, validation, the client's reads and the command line's flags all
// follow from this table, and `npm run generate` writes the manifest and the manual's tables from it. What a setting
// means stands in package.nls.json, as "setting.NAME".
import { LIMITS } from "./limits";

export type ValueRule =
  | { type: "boolean"; default: boolean }
  | { type: "integer"; default: number; min: number; max: number }
  /** Above 0. */
  | { type: "number"; default: number; max: number }
  /** A path may start with `~`. An encoding may go by any of its usual names, or be empty. */
  | { type: "string" | "path" | "encoding"; default: string }
  | { type: "choice"; default: string; choices: readonly string[] }
  | { type: "list"; default: readonly string[] }
  | { type: "map"; default: Readonly<Record<string, string>>; values: "path" | "encoding" };

export type SettingDeclaration = ValueRule & {
  /**
   * - "folder": decides which files of a folder are indexed, or how they are read. Each folder may have its own value.
   * - "window": one value for the workspace.
   * - "user": a workspace cannot set it, so that a cloned repository cannot say where queries go or files are written.
   */
  scope: "folder" | "window" | "user";
  /** Its section in the editor's settings. With none it is not shown there, and the client derives its value. */
  section?: "files" | "chinese" | "results" | "cluster";
  /** The client uses it, and does not send it with the server's settings. */
  clientOnly?: true;
  /** The editor ignores an untrusted workspace's value. */
  restricted?: true;
  /** In commander's syntax. The flag of a list or map may be repeated. */
  flag?: readonly [syntax: string, help: string];
};

const DAY_SECONDS = 86_400;

export const SETTINGS = {
  useIgnoreFiles: {
    type: "boolean",
    default: true,
    scope: "folder",
    section: "files",
    flag: ["--no-ignore", "also index what .gitignore, .ignore and .rgignore leave out"],
  },
  /** The editor's search.useGlobalIgnoreFiles. */
  useGlobalIgnoreFiles: {
    type: "boolean",
    default: false,
    scope: "folder",
    flag: ["--ignore-global", "also leave out what git's global ignore file names"],
  },
  /** The client adds the editor's files.exclude and search.exclude. */
  exclude: {
    type: "list",
    default: [],
    scope: "folder",
    section: "files",
    flag: ["--exclude <GLOB>", "keep files out of the index"],
  },
  followSymlinks: {
    type: "boolean",
    default: true,
    scope: "folder",
    section: "files",
    restricted: true,
    flag: ["--no-follow", "do not follow symbolic links"],
  },
  /** Read nothing outside the folder through a link. The client sets it in a workspace that is not trusted. */
  confineLinks: { type: "boolean", default: false, scope: "folder" },
  indexCloudFiles: {
    type: "boolean",
    default: false,
    scope: "folder",
    section: "files",
    restricted: true,
    flag: ["--cloud-files", "read, and so download, files that are kept only in the cloud"],
  },
  maxFileSizeMB: {
    type: "number",
    default: 64,
    max: LIMITS.fileSizeMB,
    scope: "folder",
    section: "files",
    flag: ["--max-file-size <MB>", "skip larger files"],
  },
  documents: {
    type: "boolean",
    default: true,
    scope: "folder",
    section: "files",
    flag: ["--no-documents", "do not search in PDF, Office, EPUB and gzipped files"],
  },
  encodings: {
    type: "map",
    values: "encoding",
    default: {},
    scope: "folder",
    section: "files",
    flag: ["--encoding <[GLOB=]NAME>", "read files in this encoding instead of detecting it"],
  },
  /** The editor's files.encoding, which is preferred for a file that is not UTF-8. */
  preferredEncoding: { type: "encoding", default: "", scope: "folder" },
  watch: {
    type: "choice",
    choices: ["events", "poll"],
    default: "events",
    scope: "folder",
    section: "files",
  },
  pollSeconds: { type: "number", default: 10, max: DAY_SECONDS, scope: "folder", section: "files" },
  /** Sent once, as an initialization option: another value takes another server. */
  indexDir: {
    type: "path",
    default: "",
    scope: "user",
    section: "files",
    clientOnly: true,
    flag: ["--index-dir <DIR>", "where indexes are kept (default: the user's cache folder)"],
  },

  userWords: {
    type: "list",
    default: [],
    scope: "window",
    section: "chinese",
    flag: ["--user-word <WORD>", "add a word to jieba's dictionary"],
  },
  dictionaryFile: {
    type: "path",
    default: ".xun-dict.txt",
    scope: "window",
    section: "chinese",
    restricted: true,
    flag: ["--dictionary <FILE>", "a dictionary in jieba's format, relative to each folder"],
  },
  foldHanVariants: {
    type: "boolean",
    default: true,
    scope: "window",
    section: "chinese",
    flag: ["--no-han-variants", "keep Traditional and Simplified Han apart"],
  },

  previewLength: {
    type: "integer",
    default: 200,
    min: 1,
    max: LIMITS.previewLength,
    scope: "window",
    section: "results",
    flag: ["--preview-length <N>", "cut longer lines to their densest window"],
  },
  previewKeepsLineStart: {
    type: "boolean",
    default: false,
    scope: "window",
    section: "results",
    flag: ["--keep-line-start", "keep the start of a line that is cut"],
  },
  contextLines: {
    type: "integer",
    default: 2,
    min: 0,
    max: LIMITS.contextLines,
    scope: "window",
    section: "results",
    clientOnly: true,
  },
  liftWorkingSet: { type: "boolean", default: true, scope: "window", section: "results", clientOnly: true },

  "cluster.url": {
    type: "string",
    default: "",
    scope: "user",
    section: "cluster",
    flag: ["--url <URL>", "a team's cluster"],
  },
  "cluster.index": {
    type: "string",
    default: "xun",
    scope: "user",
    section: "cluster",
    flag: ["--cluster-index <NAME>", "the team's index"],
  },
  "cluster.caFile": {
    type: "path",
    default: "",
    scope: "user",
    section: "cluster",
    flag: ["--ca-file <FILE>", "a certificate authority to trust, in PEM format"],
  },
  "cluster.timeoutSeconds": {
    type: "number",
    default: 5,
    max: DAY_SECONDS,
    scope: "user",
    section: "cluster",
    flag: ["--timeout <SECONDS>", "how long to wait for the cluster"],
  },
  /** The editor's http.proxy, http.noProxy and http.proxyAuthorization. Empty: as the environment says. */
  "cluster.proxy": { type: "string", default: "", scope: "user" },
  "cluster.noProxy": { type: "list", default: [], scope: "user" },
  "cluster.proxyAuthorization": { type: "string", default: "", scope: "user" },
  "cluster.repos": { type: "map", values: "path", default: {}, scope: "user", section: "cluster" },
} as const satisfies Record<string, SettingDeclaration>;

export type SettingName = keyof typeof SETTINGS;

/** The names of the settings whose declarations have these properties. */
export type SettingNameWith<Properties> = {
  [Name in SettingName]: (typeof SETTINGS)[Name] extends Properties ? Name : never;
}[SettingName];

interface ValueTypes {
  boolean: boolean;
  integer: number;
  number: number;
  string: string;
  path: string;
  encoding: string;
  list: string[];
  map: Record<string, string>;
}

export type SettingValue<Name extends SettingName> = (typeof SETTINGS)[Name] extends {
  choices: readonly (infer Choice)[];
}
  ? Choice
  : ValueTypes[(typeof SETTINGS)[Name]["type"] & keyof ValueTypes];

/** The server's settings outside `cluster`. */
export type TopLevelSettings = {
  [
    Name in Exclude<SettingName, `cluster.${string}` | SettingNameWith<{ clientOnly: true }>>
  ]: SettingValue<Name>;
};

export type ClusterSettings = {
  [Name in SettingName as Name extends `cluster.${infer Key}` ? Key : never]: SettingValue<Name>;
};

/** The parts of the server's settings: the top level is "folder" and "window" together. */
export type SettingGroup = "folder" | "window" | "cluster";

type GroupMember = SettingDeclaration & {
  name: SettingName;
  /** Its property in the group: the name without "cluster.". */
  key: string;
};

export function listSettings(group: SettingGroup): GroupMember[] {
  return Object.entries<SettingDeclaration>(SETTINGS).flatMap(([name, declaration]) => {
    const key = name.replace(/^cluster\./, "");
    const ownGroup = key !== name ? "cluster" : declaration.scope === "folder" ? "folder" : "window";
    return ownGroup === group && !declaration.clientOnly
      ? { ...declaration, name: name as SettingName, key }
      : [];
  });
}

/** An object with a property for each setting of a group. */
export function mapSettings<Value>(
  group: SettingGroup,
  toValue: (setting: GroupMember) => Value,
): Record<string, Value> {
  return Object.fromEntries(listSettings(group).map((setting) => [setting.key, toValue(setting)]));
}
