import { dirname, resolve } from "node:path";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { formatIdentity, isWithin, resolveExisting, tryLstat } from "../disk";
import { type IgnoreRules, RULE_SOURCE_NAMES } from "../rules/ignore-rules";
import { childPath, type CrawlScope, PathFilter, type ResolvedPath } from "../rules/path-filter";
import { computeStamp } from "./stamp";

export interface Folder extends ResolvedPath {
  /** Changes when the folder is replaced; see `formatIdentity`. */
  identity: string;
  device: number;
  rules: IgnoreRules;
  /** A rule leaves out the folder, or one above it. Only a crawl that takes ignored files enters such a folder. */
  isIgnored: boolean;
}

export interface Link {
  folder: Folder;
  name: string;
  path: string;
  /** The target's real path, if the link resolves. */
  target?: string;
  /** Why the link is not followed; undefined if it is. */
  skipReason?: string;
  /** The absolute paths that the link passes through, including its target. */
  route: string[];
}

/** Whether a relative path is one of `roots` or lies beneath one. */
export function isBeneath(path: string, roots: ReadonlySet<string>): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (roots.has(path.slice(0, end))) return true;
  }
  return roots.has("");
}

/** The folders and links of a workspace folder, as last crawled. The list of files is kept by the sink. */
export class FolderTree {
  readonly realRoot: string;
  readonly filter: PathFilter;
  /** By relative path. */
  readonly folders = new Map<string, Folder>();
  readonly foldersByRealPath = new Map<string, Folder>();
  /** By relative path. Includes links that are not followed. */
  readonly links = new Map<string, Link>();
  /** For each file that is indexed through a link: its real path, and the link's relative path. */
  readonly linkedFiles = new Map<string, string>();
  /** The reason for each relative path that no rule excludes but that cannot be indexed. */
  readonly skipped = new Map<string, string>();
  /** Ignore files that lie outside the crawled folders. */
  readonly ruleSources = new Set<string>();
  /** Every rule source and every path on a link's route, with all their parent folders. */
  readonly dependencies = new Set<string>();
  /** Incremented whenever the result of `foldersToWatch` may have changed. */
  version = 0;
  /** Whether any cloud placeholder has been found. */
  hasPlaceholders = false;
  private readonly rootState: string;
  /** The stamp that each rule source outside the root had before it was read. */
  private readonly outerRuleStamps = new Map<string, number | undefined>();
  private readonly unreadRuleFiles: string[] = [];

  constructor(readonly scope: CrawlScope) {
    this.realRoot = resolveExisting(resolve(scope.root));
    this.rootState = this.readRootState();
    this.filter = new PathFilter(scope, this.realRoot, {
      onSource: (source) => this.addRuleSource(source),
      onUnread: (file) => this.unreadRuleFiles.push(file),
    });
  }

  /** Whether the root was removed, restored or replaced, or its permissions changed. Not all of these send events. */
  hasRootChanged(): boolean {
    return this.readRootState() !== this.rootState;
  }

  /** Whether a rule source outside the root, such as git's global ignore file, has changed since it was read. */
  haveOuterRulesChanged(): boolean {
    return [...this.outerRuleStamps].some(([source, stamp]) => readStamp(source) !== stamp);
  }

  /** Whether a link that is followed, or would be if its target existed, passes through a path outside the root. */
  hasOuterLinks(): boolean {
    return [...this.links.values()].some(({ route }) => !route.every((hop) => this.holds(hop)));
  }

  /** The paths to crawl again, for the rule files that could not be read since the last call. */
  takeUnreadRuleFiles(): string[] {
    return this.unreadRuleFiles.splice(0).map((file) => (this.isAffectedBy(file) ? file : this.realRoot));
  }

  addFolder(folder: Folder): void {
    this.version++;
    this.folders.set(folder.path, folder);
    this.foldersByRealPath.set(folder.realPath, folder);
  }

  addLink(link: Link): void {
    this.version++;
    this.links.set(link.path, link);
    for (const hop of link.route) this.addDependency(hop);
  }

  /** Removes these relative paths and everything beneath them. Returns the links that were removed. */
  removeSubtrees(roots: ReadonlySet<string>): Link[] {
    const hasFolders = [...roots].some((path) => this.folders.has(path));
    const removeFrom = <T>(map: Map<string, T>): T[] =>
      (hasFolders ? [...map.keys()].filter((path) => isBeneath(path, roots)) : [...roots]).flatMap((path) => {
        const value = map.get(path);
        map.delete(path);
        return value ?? [];
      });
    for (const folder of removeFrom(this.folders)) this.foldersByRealPath.delete(folder.realPath);
    removeFrom(this.skipped);
    const links = removeFrom(this.links);
    if (hasFolders || links.length > 0) this.version++;
    return links;
  }

  isAffectedBy(path: string): boolean {
    return this.foldersByRealPath.has(dirname(path)) || path === this.realRoot || this.dependencies.has(path);
  }

  /**
   * The absolute path to crawl for a relative one: the path itself, or its topmost parent that is not in the
   * tree.
   */
  findCrawlStart(path: string): string {
    const slash = path.lastIndexOf("/");
    const parent = path.slice(0, Math.max(slash, 0));
    const folder = this.folders.get(parent);
    if (folder) return joinPath(folder.realPath, path.slice(slash + 1));
    return parent === "" ? this.realRoot : this.findCrawlStart(parent);
  }

  /** The real path and identity of each folder in which a change can affect the tree. */
  foldersToWatch(): Map<string, string> {
    const wanted = new Map<string, string>();
    for (const { realPath, identity } of this.folders.values()) wanted.set(realPath, identity);
    const routes = [...this.links.values()].flatMap((link) => link.route);
    for (const parent of new Set([...this.ruleSources, ...routes].map((path) => dirname(path)))) {
      // For a path that does not exist yet, watch its nearest existing parent.
      isWithin(resolveExisting(parent), (folder) => {
        if (wanted.has(folder)) return true;
        const stats = tryLstat(folder);
        if (stats?.isDirectory()) wanted.set(folder, formatIdentity(stats));
        return wanted.has(folder);
      });
    }
    return wanted;
  }

  private holds(path: string): boolean {
    return isWithin(path, (at) => at === this.realRoot);
  }

  private readRootState(): string {
    const realPath = resolveRealPath(this.scope.root);
    const stats = realPath === undefined ? undefined : tryLstat(realPath);
    return stats ? `${formatIdentity(stats)} ${stats.mode} ${stats.uid} ${stats.gid}` : "";
  }

  private addRuleSource(source: string): void {
    if (this.ruleSources.has(source)) return;
    if (!this.holds(source)) this.outerRuleStamps.set(source, readStamp(source));
    this.ruleSources.add(source);
    this.addDependency(source);
  }

  private addDependency(path: string): void {
    for (let at = path; !this.dependencies.has(at); at = dirname(at)) this.dependencies.add(at);
  }
}

function readStamp(path: string): number | undefined {
  const stats = tryLstat(path);
  return stats && computeStamp(stats);
}

/** The rules in the root, without a crawl. */
export function loadRootRules(tree: FolderTree): IgnoreRules {
  return loadRules(tree, { path: "", realPath: tree.realRoot }, tree.filter.loadInheritedRules());
}

function loadRules({ filter }: FolderTree, folder: ResolvedPath, inherited: IgnoreRules): IgnoreRules {
  const names = RULE_SOURCE_NAMES.filter((name) => tryLstat(joinPath(folder.realPath, name)));
  return filter.loadRules(folder, inherited, names);
}

/** Why a relative path is not indexed; undefined if it is, or would be once it exists. */
export function explainPath(tree: FolderTree, path: string): string | undefined {
  const { filter, folders, links, skipped } = tree;
  const explainSkip = (at: string): string | undefined => {
    const reason = skipped.get(at);
    return reason && `It is skipped: ${reason}.`;
  };
  let folder: ResolvedPath & { rules: IgnoreRules } = folders.get("") ?? {
    path: "",
    realPath: tree.realRoot,
    rules: loadRootRules(tree),
  };
  const names = path.split("/").filter(Boolean);
  for (const [i, name] of names.entries()) {
    const entry = { path: childPath(folder.path, name), realPath: joinPath(folder.realPath, name) };
    const isParent = i < names.length - 1;
    const isFolder = isParent || (tryLstat(entry.realPath)?.isDirectory() ?? false);
    const alias =
      tree.linkedFiles.get(entry.realPath) ?? tree.foldersByRealPath.get(entry.realPath)?.path ?? entry.path;
    const reason =
      filter.forFolder(folder)(name, isFolder) ??
      links.get(entry.path)?.skipReason ??
      explainSkip(entry.path) ??
      (alias === entry.path ? undefined : `It is searched by the link ${alias}.`);
    if (reason !== undefined) return isParent ? `It lies in ${entry.path}. ${reason}` : reason;
    if (isParent)
      folder = folders.get(entry.path) ?? {
        ...entry,
        rules: loadRules(tree, entry, folder.rules.descendInto(name)),
      };
  }
  return explainSkip(".");
}
