import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { toFsPath } from "../../platform/paths";
import { escapesFolder, isLink, resolveExisting } from "../disk";
import { GitConfig, type ReadFile, type Repository, locateRepository } from "./git-config";
import { toByteString, IgnoreFile, readSmallFile } from "./ignore-file";

const IGNORE_FILE_NAMES = [".rgignore", ".ignore", ".gitignore"];

/** The names in a folder that affect its ignore rules. */
export const RULE_SOURCE_NAMES: readonly string[] = [".git", ...IGNORE_FILE_NAMES];

export interface RuleOptions {
  /** The real path of the workspace folder. */
  root: string;
  useGlobalFile: boolean;
  /** Never read a file outside the folder through a link, a git pointer file or a git setting. */
  isConfined: boolean;
  /** Called for each file that affects the rules and may lie outside the crawled folders, even if it is missing. */
  onSource: (absolutePath: string) => void;
  /** Called for a file that counts as missing only because it cannot be read just now. */
  onUnread: (absolutePath: string) => void;
}

interface Layer {
  file: IgnoreFile;
  /** The path from the ignore file's folder to the folder whose entries are matched. */
  prefix: string;
}

/** In order of precedence. */
type Layers = Record<"ripgrep" | "plain" | "git", readonly Layer[]>;

/**
 * The ignore files that apply in one folder, in ripgrep's order of precedence: every .rgignore from the
 * nearest outwards, then every .ignore and every .gitignore likewise, then the repository's info/exclude,
 * then git's global file.
 */
export class IgnoreRules {
  static readonly NONE = new IgnoreRules({ ripgrep: [], plain: [], git: [] }, false);

  private constructor(
    private readonly layers: Layers,
    /** The repository's core.ignorecase. It applies only to git's ignore files. */
    private readonly gitIgnoresCase: boolean,
  ) {}

  /** The rules that a workspace folder inherits from its parents, up to the root of its repository. */
  static loadInheritedRules(options: RuleOptions): IgnoreRules {
    const chain = [options.root];
    while (!existsSync(toFsPath(chain[0], ".git"))) {
      if (dirname(chain[0]) === chain[0]) {
        const git = loadGlobalLayer(createGitConfig(undefined, options), options.root, false, options);
        return new IgnoreRules({ ripgrep: [], plain: [], git }, false);
      }
      chain.unshift(dirname(chain[0]));
    }
    let rules = IgnoreRules.NONE;
    for (const [i, parent] of chain.slice(0, -1).entries()) {
      for (const name of IGNORE_FILE_NAMES) options.onSource(join(parent, name));
      const names = RULE_SOURCE_NAMES.filter((name) => existsSync(toFsPath(parent, name)));
      const label = "../".repeat(chain.length - 1 - i);
      rules = rules.withFolderRules(parent, label, names, options).descendInto(basename(chain[i + 1]));
    }
    return rules;
  }

  get fileCount(): number {
    return Object.values(this.layers).flat().length;
  }

  /** Whether a "!" rule of a .rgignore or .ignore may let in what a nearer file of a weaker kind leaves out. */
  get mayOverride(): boolean {
    return [...this.layers.ripgrep, ...this.layers.plain].some(({ file }) => file.hasNegation);
  }

  /** The same rules, as they apply in a subfolder. */
  descendInto(name: string): IgnoreRules {
    const { ripgrep, plain, git } = this.layers;
    if (ripgrep.length + plain.length + git.length === 0) return this;
    const descend = ({ file, prefix }: Layer): Layer => ({ file, prefix: `${prefix}${toByteString(name)}/` });
    const layers = { ripgrep: ripgrep.map(descend), plain: plain.map(descend), git: git.map(descend) };
    return new IgnoreRules(layers, this.gitIgnoresCase);
  }

  /** A text that changes whenever one of the ignore files does, or their order. */
  digest(): string {
    return Object.values(this.layers)
      .flatMap((layers) => layers.map(({ file }) => file.digest))
      .join();
  }

  /** Adds the folder's own ignore files. `names` are its entries; `label` is its displayed path, "" or "a/b/". */
  withFolderRules(
    folder: string,
    label: string,
    names: readonly string[],
    options: RuleOptions,
  ): IgnoreRules {
    if (!RULE_SOURCE_NAMES.some((name) => names.includes(name))) return this;
    const mayRead = (file: string): boolean =>
      !options.isConfined || !escapesFolder(options.root, file) || !escapesFolder(folder, file);
    // The outer repository's rules do not apply in a nested repository.
    const { git, ignoresCase } = names.includes(".git")
      ? loadRepositoryRules(folder, label, mayRead, options)
      : { git: this.layers.git, ignoresCase: this.gitIgnoresCase };
    const own = (name: string, foldsCase = false): Layer[] => {
      const file = join(folder, name);
      return names.includes(name) && mayRead(file)
        ? toLayers(readSmallFile(file, options.onUnread), label + name, foldsCase)
        : [];
    };
    const layers = {
      ripgrep: [...own(".rgignore"), ...this.layers.ripgrep],
      plain: [...own(".ignore"), ...this.layers.plain],
      // Git does not read a .gitignore that is a link.
      git: isLink(join(folder, ".gitignore")) ? git : [...own(".gitignore", ignoresCase), ...git],
    };
    return new IgnoreRules(layers, ignoresCase);
  }

  /**
   * Returns a function that names the rule, if any, that ignores an entry of this folder. Do not keep the
   * function: it caches every path that it tests.
   */
  createMatcher(): (name: string, isFolder: boolean) => string | undefined {
    const matchers = Object.values(this.layers)
      .flat()
      .map(({ file, prefix }) => file.createMatcher(prefix));
    if (matchers.length === 0) return () => undefined;
    return (name, isFolder) => {
      const entry = isFolder ? `${toByteString(name)}/` : toByteString(name);
      for (const matcher of matchers) {
        const match = matcher(entry);
        if (match !== undefined) return match ?? undefined;
      }
      return undefined;
    };
  }
}

/** The rules that apply throughout the repository rooted at `folder`: info/exclude and the global file. */
function loadRepositoryRules(
  folder: string,
  label: string,
  mayRead: (absolutePath: string) => boolean,
  options: RuleOptions,
): { git: Layer[]; ignoresCase: boolean } {
  const readUserFile = createWatchedReader(options);
  const repository = locateRepository(
    folder,
    (file) => (mayRead(file) ? readUserFile(file) : undefined),
    (file) => (mayRead(file) ? readSmallFile(file, options.onUnread) : undefined),
  );
  const config = createGitConfig(repository, options);
  const ignoresCase = config.ignoresCase();
  const exclude = join(repository.commonFolder, "info", "exclude");
  const shown = exclude.startsWith(folder + sep)
    ? label + relative(folder, exclude).replaceAll(sep, "/")
    : exclude;
  const git = [
    ...toLayers(repository.read(exclude), shown, ignoresCase),
    ...loadGlobalLayer(config, folder, ignoresCase, options),
  ];
  return { git, ignoresCase };
}

function loadGlobalLayer(
  config: GitConfig,
  top: string,
  ignoresCase: boolean,
  options: RuleOptions,
): Layer[] {
  const file = options.useGlobalFile ? config.globalIgnoreFile(top) : undefined;
  return file ? toLayers(file.read(file.path), file.path, ignoresCase) : [];
}

function createGitConfig(repository: Repository | undefined, options: RuleOptions): GitConfig {
  return new GitConfig(repository, createWatchedReader(options), (file) =>
    readSmallFile(file, options.onUnread),
  );
}

/** A reader that has each file watched, and its link target too: dotfiles are often symbolic links. */
function createWatchedReader({ onSource, onUnread }: RuleOptions): ReadFile {
  return (file) => {
    onSource(join(resolveExisting(dirname(file)), basename(file)));
    onSource(resolveExisting(file));
    return readSmallFile(file, onUnread);
  };
}

function toLayers(bytes: Buffer | undefined, label: string, ignoresCase: boolean): Layer[] {
  return bytes ? [{ file: new IgnoreFile(bytes, label, ignoresCase), prefix: "" }] : [];
}
