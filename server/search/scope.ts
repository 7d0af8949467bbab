import { existsSync } from "node:fs";
import { homedir } from "node:os";
import type { SearchParams } from "../../shared/search";
import type { Candidate, Selection } from "../backends/backend";
import { InputError } from "../platform/errors";
import { uriToPath, toFsPath, toRelativePath, startsOnDisk } from "../platform/paths";
import { compileGlob, compileGlobs, compileNameGlobs } from "../query/globs";
import type { Query, QueryNode } from "../query/syntax";
import {
  describeOutsideGlob,
  type GlobFolder,
  globsWithin,
  isWindowsFolder,
  interpretGlob,
  startsOutside,
} from "../query/typed-globs";

export type ScopeFolder = GlobFolder & { name: string };

type PathPredicate = NonNullable<Selection["acceptsPath"]>;

/**
 * Limits which files a search covers: by its include and exclude globs, its `within` folder, and `path:` filters that
 * name a path on disk.
 */
export class Scope implements Pick<Selection, "acceptsPath" | "within"> {
  readonly acceptsPath?: PathPredicate;
  readonly within?: string;
  readonly notices = new Set<string>();

  constructor(
    { include = [], exclude = [], includeNames = [], excludeNames = [], within }: Omit<SearchParams, "query">,
    private readonly folders: readonly ScopeFolder[],
    hasCluster: boolean,
    isNamed?: PathPredicate,
  ) {
    this.within = within === undefined ? undefined : uriToPath(within);
    if (within !== undefined && this.within === undefined) {
      throw new InputError(`within: ${within} is not a file: URI`);
    }
    const isIncluded = include.length > 0 ? this.compile(include, !hasCluster) : undefined;
    const isExcluded = exclude.length > 0 ? this.compile(exclude, false) : undefined;
    const tests = [
      isIncluded,
      isExcluded && negate(isExcluded),
      includeNames.length > 0 ? compileNameGlobs(includeNames) : undefined,
      excludeNames.length > 0 ? negate(compileNameGlobs(excludeNames)) : undefined,
    ].filter((test) => test !== undefined);
    if (tests.length > 0)
      this.acceptsPath = (path, root) =>
        tests.every((test) => test(path, root)) || isNamed?.(path, root) === true;
  }

  has(candidate: Candidate): boolean {
    if (this.acceptsPath?.(candidate.path, candidate.root) === false) return false;
    if (this.within === undefined) return true;
    const location = uriToPath(candidate.uri);
    return location !== undefined && toRelativePath(this.within, location) !== undefined;
  }

  /** Rewrites each `path:` filter as an OR of its possible interpretations. */
  resolve(query: Query): Query {
    return query.root ? { ...query, root: this.resolveNode(query.root) } : query;
  }

  private resolveNode(node: QueryNode): QueryNode {
    if (node.kind === "not") return { ...node, child: this.resolveNode(node.child) };
    if ("children" in node)
      return { ...node, children: node.children.map((child) => this.resolveNode(child)) };
    if (node.kind !== "filter" || node.filter.field !== "path") return node;
    const { filter } = node;
    const children = [
      ...(filter.isGlob
        ? interpretGlob(filter.pattern).map((pattern) => ({ ...filter, pattern }))
        : [filter]),
      ...this.locate(filter.pattern, false).map(({ folder, glob }) => ({
        ...filter,
        pattern: glob,
        isGlob: true,
        root: folder.root,
      })),
    ].map((interpretation): QueryNode => ({ kind: "filter", filter: interpretation }));
    return children.length > 1 ? { kind: "or", children } : children[0];
  }

  private compile(list: string[], requiresLocalMatch: boolean): PathPredicate {
    const globs = list.map((glob) => glob.trim());
    const matchesAnywhere = compileGlobs(globs.flatMap(interpretGlob));
    const located = globs
      .flatMap((glob) => this.locate(glob, requiresLocalMatch))
      .map(({ folder, glob }) => ({ folder, matches: compileGlob(glob, isWindowsFolder(folder), true) }));
    return (path, root) =>
      matchesAnywhere(path) || located.some(({ folder, matches }) => folder.root === root && matches(path));
  }

  /**
   * Interprets a glob as a path on disk, or as "./FOLDER" in a multi-root workspace, and returns it relative to each
   * folder that it reaches. `requiresLocalMatch` means that the glob is useless unless it matches in a local folder;
   * "/name" is then taken as a path on disk whenever no folder has a top-level entry of that name.
   */
  private locate(typed: string, requiresLocalMatch: boolean): { folder: ScopeFolder; glob: string }[] {
    const { folders } = this;
    const [, topName] = /^\/([^/*?[{\\]+)(?:\/|$)/.exec(typed) ?? [undefined, undefined];
    const isUnknownTopLevel =
      topName !== undefined && !folders.some(({ root }) => existsSync(toFsPath(root, topName)));
    const acceptsBareNames = requiresLocalMatch && (isUnknownTopLevel || typed === "~");
    const located = folders.flatMap((folder) =>
      [
        ...globsWithin(folder, typed, homedir(), acceptsBareNames),
        ...(folders.length > 1 ? resolveFolderNameGlobs(folder.name, typed) : []),
      ].map((glob) => ({ folder, glob })),
    );
    const isPath =
      (startsOutside(typed) && typed !== "~") ||
      acceptsBareNames ||
      (isUnknownTopLevel && startsOnDisk(typed));
    if (located.length === 0 && isPath) this.notices.add(describeOutsideGlob(typed));
    return located;
  }
}

function negate(test: PathPredicate): PathPredicate {
  return (path, root) => !test(path, root);
}

function resolveFolderNameGlobs(name: string, typed: string): string[] {
  const start = `./${name}/`;
  return interpretGlob(typed)
    .filter((interpretation) => `${interpretation}/`.startsWith(start))
    .map((interpretation) => `/${interpretation.slice(start.length) || "**"}`);
}
