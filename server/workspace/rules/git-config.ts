// Reads the two git settings that affect ignore rules, core.excludesFile and core.ignoreCase, from git's
// config files. Git itself may not be installed, and running it in an untrusted repository can run that
// repository's code.
import os from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import picomatch from "picomatch";
import { pathFromBytes, resolveRealPath } from "../../platform/paths";

/** Returns a file's bytes, or undefined if it is missing or must not be read. */
export type ReadFile = (absolutePath: string) => Buffer | undefined;

export interface Repository {
  gitFolder: string;
  /** Differs from `gitFolder` in a worktree. */
  commonFolder: string;
  /** Reads the repository's own files, and any file that they refer to. */
  read: ReadFile;
}

interface Entry {
  /** "section.name" or "section.subsection.name", in lower case except for the subsection. */
  key: string;
  /** Undefined for a name with no "=". */
  value?: string;
}

/** An entry, with the function that must be used to read a file that it refers to. */
type Setting = Entry & { read: ReadFile };

/** Git limits the depth to ten. Limiting the total also bounds a file that includes itself many times. */
const MAX_INCLUDES = 32;
/** A section's header, a name with its "=", or a comment. */
const TOKEN = /\[([\w.-]+)(?:[ \t]+"((?:[^"\\\n]|\\.)*)")?\]|([a-z][\w-]*)[ \t]*(=)?|[#;].*/gi;
const ESCAPES: Partial<Record<string, string>> = { n: "\n", t: "\t", b: "\b", "\n": "" };

/** In a worktree or submodule, .git is a file that points to a folder, which may in turn point to a shared one. */
export function locateRepository(checkout: string, read: ReadFile, readPointer: ReadFile): Repository {
  const readPointerText = (file: string): string => pathFromBytes(readPointer(file) ?? Buffer.of()).trim();
  const toRealPath = (folder: string): string => resolveRealPath(folder) ?? folder;
  const pointer = /^gitdir: (.+)/.exec(readPointerText(join(checkout, ".git")));
  const gitFolder = toRealPath(resolve(checkout, pointer?.[1] ?? ".git"));
  const commonFolder = toRealPath(resolve(gitFolder, readPointerText(join(gitFolder, "commondir"))));
  return { gitFolder, commonFolder, read };
}

/** The settings that apply in one repository, or outside any. Config files are read only when needed. */
export class GitConfig {
  private own?: Setting[];
  private inherited?: Setting[];
  private includes = 0;

  constructor(
    private readonly repository: Repository | undefined,
    private readonly readUserFile: ReadFile,
    private readonly readSystemFile: ReadFile,
  ) {}

  ignoresCase(): boolean {
    return isTrue(this.find("core.ignorecase"));
  }

  /** A relative core.excludesFile is resolved against `top`. Undefined if the setting is empty. */
  globalIgnoreFile(top: string): { path: string; read: ReadFile } | undefined {
    const setting = this.find("core.excludesfile");
    if (!setting) return { path: join(userConfigFolder(), "ignore"), read: this.readUserFile };
    return setting.value ? { path: resolveConfigPath(top, setting.value), read: setting.read } : undefined;
  }

  private find(key: string): Setting | undefined {
    return (
      findLastSetting((this.own ??= this.readOwn()), key) ??
      findLastSetting((this.inherited ??= this.readInherited()), key)
    );
  }

  private readOwn(): Setting[] {
    if (!this.repository) return [];
    const { gitFolder, commonFolder, read } = this.repository;
    const common = this.readSettings(join(commonFolder, "config"), read);
    if (!isTrue(findLastSetting(common, "extensions.worktreeconfig"))) return common;
    return common.concat(this.readSettings(join(gitFolder, "config.worktree"), read));
  }

  private readInherited(): Setting[] {
    const { GIT_CONFIG_GLOBAL } = process.env;
    const userFiles =
      GIT_CONFIG_GLOBAL === undefined
        ? [join(userConfigFolder(), "config"), join(gitHome(), ".gitconfig")]
        : [GIT_CONFIG_GLOBAL].filter((file) => file !== "" && file !== os.devNull);
    return [
      ...systemFiles().flatMap((file) => this.readSettings(file, this.readSystemFile)),
      ...userFiles.flatMap((file) => this.readSettings(resolve(file), this.readUserFile)),
    ];
  }

  private readSettings(file: string, read: ReadFile): Setting[] {
    return parseConfig(pathFromBytes(read(file) ?? Buffer.of())).flatMap((entry) =>
      entry.value && this.isInclude(entry.key, file) && this.includes++ < MAX_INCLUDES
        ? this.readSettings(resolveConfigPath(dirname(file), entry.value), read)
        : { ...entry, read },
    );
  }

  /** Whether the key includes another file. "gitdir" is the only includeIf condition that is supported. */
  private isInclude(key: string, file: string): boolean {
    const condition = /^includeif\.gitdir(\/i)?:(.+)\.path$/.exec(key);
    if (!condition || !this.repository) return key === "include.path";
    const slashed = (path: string): string => (resolveRealPath(path) ?? path).replaceAll(sep, "/");
    const glob = condition[2]
      .replace(/^~(?=\/)/, () => slashed(gitHome()))
      .replace(/^\.(?=\/)/, () => slashed(dirname(file)))
      .replace(/^(?!\/|[a-z]:)/i, "**/")
      .replace(/\/$/, "/**");
    // The pattern may come from an untrusted repository, and each star multiplies the time that a match can take.
    if (glob.length > 4096 || glob.split(/\*+/).length > 6) return false;
    const options = { dot: true, nobrace: true, noextglob: true, nocase: condition.at(1) !== undefined };
    return picomatch.isMatch(slashed(this.repository.gitFolder), glob.replace(/[()|]/g, "\\$&"), options);
  }
}

function parseConfig(source: string): Entry[] {
  const text = source.replaceAll("\r\n", "\n");
  const tokens = new RegExp(TOKEN);
  const entries: Entry[] = [];
  let section = "";
  for (let token; (token = tokens.exec(text));) {
    const [, header, subsection, name, equals] = token as (string | undefined)[];
    if (header) section = header.toLowerCase() + (subsection ? `.${subsection.replace(/\\(.)/g, "$1")}` : "");
    if (!name) continue;
    const parsed = equals ? parseValue(text, tokens.lastIndex) : undefined;
    entries.push({ key: `${section}.${name.toLowerCase()}`, value: parsed?.value });
    tokens.lastIndex = parsed?.end ?? tokens.lastIndex;
  }
  return entries;
}

/** Reads up to the line's end or a comment. Quotes preserve outer spaces, and a backslash joins two lines. */
function parseValue(text: string, start: number): { value: string; end: number } {
  let [value, spaces, isQuoted, end] = ["", "", false, start];
  for (; end < text.length && text[end] !== "\n" && (isQuoted || !"#;".includes(text[end])); end++) {
    const character = text[end];
    if (!isQuoted && " \t".includes(character)) {
      spaces += value && character;
      continue;
    }
    value += spaces;
    spaces = "";
    if (character === '"') isQuoted = !isQuoted;
    else value += character === "\\" ? (ESCAPES[text.charAt(++end)] ?? text.charAt(end)) : character;
  }
  return { value, end };
}

function findLastSetting(settings: Setting[], key: string): Setting | undefined {
  return settings.findLast((setting) => setting.key === key);
}

function isTrue(entry: Pick<Entry, "value"> | undefined): boolean {
  if (!entry) return false;
  return entry.value === undefined || /^(?:true|yes|on|[-+]?0*[1-9]\d*[kmg]?)$/i.test(entry.value);
}

function resolveConfigPath(folder: string, value: string): string {
  return resolve(folder, value.replace(/^~(?=\/|$)/, gitHome));
}

/** Git uses HOME on Windows too, and then the home drive, whereas Node uses only the user profile. */
function gitHome(): string {
  const { HOME, HOMEDRIVE = "", HOMEPATH = "" } = process.env;
  const onHomeDrive =
    process.platform === "win32" && HOMEDRIVE && HOMEPATH && resolveRealPath(HOMEDRIVE + HOMEPATH);
  return HOME || onHomeDrive || os.homedir();
}

function userConfigFolder(): string {
  return resolve(process.env.XDG_CONFIG_HOME || join(gitHome(), ".config"), "git");
}

/** The system-wide config file, where git's usual installers put it. */
function systemFiles(): string[] {
  const { GIT_CONFIG_NOSYSTEM = "", GIT_CONFIG_SYSTEM, ProgramFiles } = process.env;
  if (isTrue({ value: GIT_CONFIG_NOSYSTEM })) return [];
  if (GIT_CONFIG_SYSTEM !== undefined) return [GIT_CONFIG_SYSTEM];
  if (process.platform !== "win32") return ["/etc/gitconfig"];
  return ProgramFiles ? [join(ProgramFiles, "Git", "etc", "gitconfig")] : [];
}
