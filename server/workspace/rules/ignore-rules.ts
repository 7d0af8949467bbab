import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { locationOf, pathFromBytes, realPathOf } from "../../files/paths";
import { isLink } from "../disk";
import { asBytes, IgnoreFile, readSmallFile } from "./ignore-file";

/** The entries of a folder that its rules come from. */
export const RULE_NAMES: readonly string[] = [".git", ".gitignore", ".ignore"];

interface Layer {
  file: IgnoreFile;
  /** From the file's folder to the folder that is judged. */
  prefix: string;
}

/**
 * The ignore files in force in one folder, in ripgrep's order of precedence: every .ignore from the nearest
 * outwards, then every .gitignore likewise, then the repository's info/exclude.
 */
export class IgnoreRules {
  static readonly NONE = new IgnoreRules([], []);

  private constructor(
    private readonly plain: readonly Layer[],
    private readonly git: readonly Layer[],
  ) {}

  /**
   * What a workspace folder inherits from its parents, up to the root of the repository that it lies in.
   * `onSource` is told of each file that would change the rules, whether or not it exists.
   */
  static inheritedBy(root: string, onSource: (absolutePath: string) => void): IgnoreRules {
    const chain = [root];
    while (!existsSync(locationOf(chain[0], ".git"))) {
      if (dirname(chain[0]) === chain[0]) return IgnoreRules.NONE;
      chain.unshift(dirname(chain[0]));
    }
    let rules = IgnoreRules.NONE;
    for (const [i, parent] of chain.slice(0, -1).entries()) {
      onSource(join(parent, ".gitignore"));
      onSource(join(parent, ".ignore"));
      const names = RULE_NAMES.filter((name) => existsSync(locationOf(parent, name)));
      const label = "../".repeat(chain.length - 1 - i);
      rules = rules.withFilesOf(parent, label, names, onSource).into(basename(chain[i + 1]));
    }
    return rules;
  }

  /** The same rules, as they apply in a subfolder. */
  into(name: string): IgnoreRules {
    if (this.plain.length + this.git.length === 0) return this;
    const descend = ({ file, prefix }: Layer): Layer => ({ file, prefix: `${prefix}${asBytes(name)}/` });
    return new IgnoreRules(this.plain.map(descend), this.git.map(descend));
  }

  /** Adds the folder's own files. `names` are its entries, and `label` is its path as shown: "" or "a/b/". */
  withFilesOf(
    folder: string,
    label: string,
    names: readonly string[],
    onSource: (absolutePath: string) => void,
  ): IgnoreRules {
    let { plain, git } = this;
    if (names.includes(".git")) {
      // A nested repository starts afresh: the outer one's rules do not reach into it.
      const exclude = join(commonGitFolder(folder), "info", "exclude");
      onSource(exclude);
      git = layerOf(
        exclude,
        exclude.startsWith(join(folder, ".git")) ? `${label}.git/info/exclude` : exclude,
      );
    }
    // Git does not read a .gitignore that is a link.
    if (names.includes(".gitignore") && !isLink(join(folder, ".gitignore"))) {
      git = [...layerOf(join(folder, ".gitignore"), `${label}.gitignore`), ...git];
    }
    if (names.includes(".ignore")) plain = [...layerOf(join(folder, ".ignore"), `${label}.ignore`), ...plain];
    return plain === this.plain && git === this.git ? this : new IgnoreRules(plain, git);
  }

  /** A function that names the rule, if any, that ignores an entry of this folder. Not to be kept. */
  judge(): (name: string, isFolder: boolean) => string | undefined {
    const judges = [...this.plain, ...this.git].map(({ file, prefix }) => file.judgeIn(prefix));
    if (judges.length === 0) return () => undefined;
    return (name, isFolder) => {
      const entry = isFolder ? `${asBytes(name)}/` : asBytes(name);
      for (const judge of judges) {
        const verdict = judge(entry);
        if (verdict !== undefined) return verdict ?? undefined;
      }
      return undefined;
    };
  }
}

function layerOf(absolutePath: string, label: string): Layer[] {
  const file = IgnoreFile.read(absolutePath, label);
  return file ? [{ file, prefix: "" }] : [];
}

/** In a worktree or submodule .git is a file that points to a folder, which may point on to a shared one. */
function commonGitFolder(checkout: string): string {
  const pointerIn = (file: string): string => pathFromBytes(readSmallFile(file) ?? Buffer.of()).trim();
  const pointer = /^gitdir: (.+)/.exec(pointerIn(join(checkout, ".git")));
  const own = resolve(checkout, pointer?.[1] ?? ".git");
  const common = resolve(own, pointerIn(join(own, "commondir")));
  return realPathOf(common) ?? common;
}
