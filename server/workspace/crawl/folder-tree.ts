import { dirname, resolve } from "node:path";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { identityOf, isWithin, resolveExisting, tryLstat } from "../disk";
import { Admission, type Place, type Scope } from "../rules/admission";
import type { IgnoreRules } from "../rules/ignore-rules";

export interface Folder extends Place {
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
  refusal?: string;
  /** The absolute paths that it leads through, the target included. */
  route: string[];
}

/** Whether a relative path is one of `tops` or lies beneath one. */
export function isBeneath(path: string, tops: ReadonlySet<string>): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (tops.has(path.slice(0, end))) return true;
  }
  return tops.has("");
}

/** The shape of a workspace folder as last crawled. Its files are not here: the sink holds those. */
export class FolderTree {
  readonly realRoot: string;
  readonly admission: Admission;
  /** By relative path. */
  readonly folders = new Map<string, Folder>();
  readonly foldersByReal = new Map<string, Folder>();
  /** By relative path, followed or not. */
  readonly links = new Map<string, Link>();
  /** Real path to the relative path of the link that a file is indexed by. */
  readonly linkedFiles = new Map<string, string>();
  readonly skipped = new Map<string, string>();
  /** Ignore files that lie outside the crawled folders. */
  readonly ruleSources = new Set<string>();
  /** Every rule source and link route, with all their parents. */
  readonly waypoints = new Set<string>();
  /** Goes up whenever foldersToWatch() may have changed. */
  version = 0;
  /** Some file has been found to be kept only in the cloud. */
  hasPlaceholders = false;
  private readonly rootState: string;

  constructor(readonly scope: Scope) {
    this.realRoot = resolveExisting(resolve(scope.root));
    this.rootState = this.readRootState();
    this.admission = new Admission(scope, this.realRoot, (source) => {
      this.ruleSources.add(source);
      this.addWaypoint(source);
    });
  }

  /** Whether the root has vanished, returned, been replaced or changed its access. Not all of that sends events. */
  hasRootChanged(): boolean {
    return this.readRootState() !== this.rootState;
  }

  addFolder(folder: Folder): void {
    this.version++;
    this.folders.set(folder.path, folder);
    this.foldersByReal.set(folder.real, folder);
  }

  addLink(link: Link): void {
    this.version++;
    this.links.set(link.path, link);
    for (const hop of link.route) this.addWaypoint(hop);
  }

  /** Drops these paths and all beneath them. Returns the links that went. */
  forget(tops: ReadonlySet<string>): Link[] {
    const hasFolders = [...tops].some((path) => this.folders.has(path));
    const take = <T>(map: Map<string, T>): T[] =>
      (hasFolders ? [...map.keys()].filter((path) => isBeneath(path, tops)) : [...tops]).flatMap((path) => {
        const value = map.get(path);
        map.delete(path);
        return value ?? [];
      });
    for (const folder of take(this.folders)) this.foldersByReal.delete(folder.real);
    take(this.skipped);
    const links = take(this.links);
    if (hasFolders || links.length > 0) this.version++;
    return links;
  }

  /** Whether a change to this absolute path can matter. */
  concerns(path: string): boolean {
    return this.foldersByReal.has(dirname(path)) || path === this.realRoot || this.waypoints.has(path);
  }

  /** The absolute path to look at for a relative one: itself, or its first parent that is not known yet. */
  pointOfEntry(path: string): string {
    const slash = path.lastIndexOf("/");
    const parent = path.slice(0, Math.max(slash, 0));
    const folder = this.folders.get(parent);
    if (folder) return joinPath(folder.real, path.slice(slash + 1));
    return parent === "" ? this.realRoot : this.pointOfEntry(parent);
  }

  /** Each real folder in which a change can matter, with its identity. */
  foldersToWatch(): Map<string, string> {
    const wanted = new Map<string, string>();
    for (const { real, identity } of this.folders.values()) wanted.set(real, identity);
    const routes = [...this.links.values()].flatMap((link) => link.route);
    for (const parent of new Set([...this.ruleSources, ...routes].map((path) => dirname(path)))) {
      // What does not exist yet is awaited in the nearest folder that does.
      isWithin(resolveExisting(parent), (folder) => {
        if (wanted.has(folder)) return true;
        const stats = tryLstat(folder);
        if (stats?.isDirectory()) wanted.set(folder, identityOf(stats));
        return wanted.has(folder);
      });
    }
    return wanted;
  }

  private readRootState(): string {
    const real = resolveRealPath(this.scope.root);
    const stats = real === undefined ? undefined : tryLstat(real);
    return stats ? `${identityOf(stats)} ${stats.mode} ${stats.uid} ${stats.gid}` : "";
  }

  private addWaypoint(path: string): void {
    for (let at = path; !this.waypoints.has(at); at = dirname(at)) this.waypoints.add(at);
  }
}
