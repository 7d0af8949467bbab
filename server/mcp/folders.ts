// The folders that an agent is confined to: what its path arguments may name, and how their files are spelled for it.
import path from "node:path";
import { InputError } from "../platform/errors";
import { expandHome, joinPath, pathToUri, toRelativePath, uriToPath } from "../platform/paths";
import { escapesFolder, resolveExisting, tryStat } from "../workspace/disk";
import { isPrintable } from "./rows";

/** A file or folder that exists in one of the folders. */
interface Entry {
  uri: string;
  /** The same with the links inside the folder resolved. */
  realUri: string;
  isFolder: boolean;
}

export class ConfinedFolders {
  /** What paths in answers are relative to: the one folder, if the agent started the server in it. */
  readonly base?: string;

  constructor(
    readonly roots: string[],
    private readonly cwd: string,
  ) {
    if (roots.length === 1 && resolveExisting(roots[0]) === resolveExisting(cwd)) this.base = roots[0];
  }

  /** A name that text cannot hold, such as one with a line break, is given as its URI. */
  display(uri: string): string {
    const absolute = uriToPath(uri);
    if (absolute === undefined || !isPrintable(absolute)) return uri;
    return this.base === undefined ? absolute : path.relative(this.base, absolute);
  }

  /** Takes a file: URI, an absolute path, or one relative to a folder or to the current one. */
  resolve(typed: string): Entry {
    const places = this.listMeanings(typed).flatMap((absolute) => this.locate(absolute) ?? []);
    if (places.length === 0)
      throw new InputError(`${typed} is outside the folders that may be searched: ${this.roots.join(", ")}`);
    const entries = new Map<string, Entry>();
    for (const { root, relative } of places) {
      const realRoot = resolveExisting(root);
      // Before the target is looked at, so that the answer does not tell what exists outside.
      if (escapesFolder(realRoot, joinPath(realRoot, relative)))
        throw new InputError(
          `${typed} is reached by a link that leads out of its folder, so it is not read.`,
        );
      const isFolder = tryStat(joinPath(root, relative))?.isDirectory();
      if (isFolder === undefined) continue;
      const real = toRelativePath(realRoot, resolveExisting(joinPath(root, relative)));
      const realUri = pathToUri(root, real ?? relative);
      entries.set(realUri, { uri: pathToUri(root, relative), realUri, isFolder });
    }
    const found = [...entries.values()];
    if (found.length === 0) throw new InputError(`No such file or folder: ${typed}`);
    if (found.length > 1)
      throw new InputError(`${typed} could be ${found.map(({ uri }) => this.display(uri)).join(" or ")}.`);
    return found[0];
  }

  private listMeanings(typed: string): string[] {
    if (/^file:/i.test(typed)) return [uriToPath(typed) ?? []].flat();
    return [...this.roots, this.cwd].map((start) => path.resolve(start, expandHome(typed)));
  }

  /** By its spelling alone: on Windows, even a look at \\host\share would connect to that host. */
  private locate(absolute: string): { root: string; relative: string } | undefined {
    for (const root of this.roots) {
      const relative = toRelativePath(root, absolute) ?? toRelativePath(resolveExisting(root), absolute);
      if (relative !== undefined) return { root, relative };
    }
    return undefined;
  }
}
