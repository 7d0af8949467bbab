import { dirname, resolve } from "node:path";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { formatIdentity, isWithin, resolveExisting, tryLstat } from "../disk";
import { PathFilter, type ResolvedPath, type CrawlScope } from "../rules/admission";
import type { IgnoreRules } from "../rules/ignore-rules";

export interface Folder extends ResolvedPath {
  identity: string;
  rules: IgnoreRules;
}

export interface Link {
  folder: Folder;
  name: string;
  path: string;
  /** The real path that it leads to, if any. */
  target?: string;
  /** Why it is not followed. */
  skipReason?: string;
  /** The absolute paths that it leads through, the target included. */
  route: string[];
}

/** Whether a relative path is one of `roots` or lies beneath one. */
export function isBeneath(path: string, roots: ReadonlySet<string>): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (roots.has(path.slice(0, end))) return true;
  }
  return roots.has("");
}

/** The shape of a workspace folder as last crawled. Its files are not here: the sink holds those. */
export class FolderTree {
  readonly realRoot: string;
  readonly filter: PathFilter;
  /** By relative path. */
  readonly folders = new Map<string, Folder>();
  readonly foldersByRealPath = new Map<string, Folder>();
  /** By relative path, followed or not. */
  readonly links = new Map<string, Link>();
  /** Real path to the relative path of the link that a file is indexed by. */
  readonly linkedFiles = new Map<string, string>();
  readonly skipped = new Map<string, string>();
  /** Ignore files that lie outside the crawled folders. */
  readonly ruleSources = new Set<string>();
  /** Every rule source and link route, with all their parents. */
  readonly dependencies = new Set<string>();
  /** Goes up whenever foldersToWatch() may have changed. */
  version = 0;
  /** Some file has been found to be kept only in the cloud. */
  hasPlaceholders = false;
  private readonly rootState: string;

  constructor(readonly scope: CrawlScope) {
    this.realRoot = resolveExisting(resolve(scope.root));
    this.rootState = this.readRootState();
    this.filter = new PathFilter(scope, this.realRoot, (source) => {
      this.ruleSources.add(source);
      this.addDependency(source);
    });
  }

  /** Whether the root has vanished, returned, been replaced or changed its access. Not all of that sends events. */
  hasRootChanged(): boolean {
    return this.readRootState() !== this.rootState;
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

  /** Drops these paths and all beneath them. Returns the links that went. */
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

  /** Whether a change to this absolute path can matter. */
  isAffectedBy(path: string): boolean {
    return this.foldersByRealPath.has(dirname(path)) || path === this.realRoot || this.dependencies.has(path);
  }

  /** The absolute path to look at for a relative one: itself, or its first parent that is not known yet. */
  findCrawlStart(path: string): string {
    const slash = path.lastIndexOf("/");
    const parent = path.slice(0, Math.max(slash, 0));
    const folder = this.folders.get(parent);
    if (folder) return joinPath(folder.realPath, path.slice(slash + 1));
    return parent === "" ? this.realRoot : this.findCrawlStart(parent);
  }

  /** Each real folder in which a change can matter, with its identity. */
  foldersToWatch(): Map<string, string> {
    const wanted = new Map<string, string>();
    for (const { realPath, identity } of this.folders.values()) wanted.set(realPath, identity);
    const routes = [...this.links.values()].flatMap((link) => link.route);
    for (const parent of new Set([...this.ruleSources, ...routes].map((path) => dirname(path)))) {
      // What does not exist yet is awaited in the nearest folder that does.
      isWithin(resolveExisting(parent), (folder) => {
        if (wanted.has(folder)) return true;
        const stats = tryLstat(folder);
        if (stats?.isDirectory()) wanted.set(folder, formatIdentity(stats));
        return wanted.has(folder);
      });
    }
    return wanted;
  }

  private readRootState(): string {
    const realPath = resolveRealPath(this.scope.root);
    const stats = realPath === undefined ? undefined : tryLstat(realPath);
    return stats ? `${formatIdentity(stats)} ${stats.mode} ${stats.uid} ${stats.gid}` : "";
  }

  private addDependency(path: string): void {
    for (let at = path; !this.dependencies.has(at); at = dirname(at)) this.dependencies.add(at);
  }
}
