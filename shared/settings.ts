/** The xun.* settings that the server reads, by the same names. */
export interface Settings {
  /** Honour .gitignore, .ignore, .rgignore and .git/info/exclude, also outside a git repository. */
  useIgnoreFiles: boolean;
  /** With useIgnoreFiles, also honour git's global ignore file. The editor's search.useGlobalIgnoreFiles. */
  useGlobalIgnoreFiles: boolean;
  /** Each real file is indexed once, however many links lead to it. */
  followSymlinks: boolean;
  /** Read nothing outside the folder through a link. For a workspace that is not trusted. */
  confineLinks: boolean;
  /** Read, and so download, the files that OneDrive or iCloud keeps only in the cloud. */
  indexCloudFiles: boolean;
  /** Globs. The client adds the editor's files.exclude and search.exclude. */
  exclude: string[];
  maxFileSizeMB: number;
  /** Glob to encoding name; the first match decides, unless the file has a byte-order mark. */
  encodings: Record<string, string>;
  /** The editor's files.encoding: preferred for a file that is not UTF-8. Empty for none. */
  preferredEncoding: string;
  /** "poll" rescans every pollSeconds, for disks that send no events. */
  watch: "events" | "poll";
  pollSeconds: number;
  /** Added to jieba's dictionary. */
  userWords: string[];
  /** A dictionary in jieba's format, relative to each workspace folder. */
  dictionaryFile: string;
  /** Traditional and Simplified Han match each other. */
  foldHanVariants: boolean;
  previewLength: number;
  previewKeepsLineStart: boolean;
  cluster: ClusterSettings;
  /** By folder URI: what differs for that folder of a multi-root workspace. */
  folders: Record<string, Partial<FolderSettings>>;
}

export interface ClusterSettings {
  /** Empty: no cluster, and no use of the network. */
  url: string;
  /** The alias that `xun push` keeps. */
  index: string;
  /** PEM file of a certificate authority to trust. */
  caFile: string;
  timeoutSeconds: number;
  /** Repository name to the path of its checkout. By default a workspace folder's name is its repository's. */
  repos: Record<string, string>;
}

/** The settings that decide which files of a folder are indexed, and how they are read. */
export const FOLDER_SETTING_NAMES = [
  "useIgnoreFiles",
  "useGlobalIgnoreFiles",
  "followSymlinks",
  "confineLinks",
  "indexCloudFiles",
  "exclude",
  "maxFileSizeMB",
  "encodings",
  "preferredEncoding",
  "watch",
  "pollSeconds",
] as const;

export type FolderSettings = Pick<Settings, (typeof FOLDER_SETTING_NAMES)[number]>;

/** Settings as a client sends them: what is left out has its default. */
export type PartialSettings = Partial<Omit<Settings, "cluster">> & { cluster?: Partial<ClusterSettings> };

/** Kept apart from the settings, so that they are never stored or logged with them. */
export interface ClusterCredentials {
  username?: string;
  password?: string;
  apiKey?: string;
}

export const DEFAULT_SETTINGS: Settings = {
  useIgnoreFiles: true,
  useGlobalIgnoreFiles: false,
  followSymlinks: true,
  confineLinks: false,
  indexCloudFiles: false,
  exclude: [],
  maxFileSizeMB: 64,
  encodings: {},
  preferredEncoding: "",
  watch: "events",
  pollSeconds: 10,
  userWords: [],
  dictionaryFile: ".xun-dict.txt",
  foldHanVariants: true,
  previewLength: 200,
  previewKeepsLineStart: false,
  cluster: { url: "", index: "xun", caFile: "", timeoutSeconds: 5, repos: {} },
  folders: {},
};
