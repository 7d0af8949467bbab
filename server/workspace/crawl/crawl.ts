// Walks a workspace folder, either in full or only where something changed. A real path is absolute and has
// no symbolic link in it. A file that several paths lead to is indexed under one: its own if that is crawled,
// otherwise that of the first link in path order.
import { lstatSync, type Stats } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { errorCode, errorMessage } from "../../platform/errors";
import type { FileStamps } from "../../platform/file-entry";
import { joinPath, resolveRealPath, toFsPath } from "../../platform/paths";
import {
  formatIdentity,
  hasWrongCase,
  isTransient,
  isWithin,
  listFolder,
  readLinkTarget,
  resolveExisting,
  tryLstat,
} from "../disk";
import { IgnoreRules, RULE_SOURCE_NAMES } from "../rules/ignore-rules";
import { childPath, type CrawlScope, type EntryFilter, type ResolvedPath } from "../rules/path-filter";
import type { CrawlRecorder } from "./crawl-record";
import { CrawlResult } from "./crawl-result";
import { type Folder, FolderTree, isBeneath, type Link } from "./folder-tree";

/** Synchronous file system calls are several times cheaper, so the crawl uses them and yields this often. */
const SLICE_MS = 20;
const MISSING_CODES = new Set(["ENOENT", "ENOTDIR"]);
const DENIED_CODES = new Set(["EACCES", "EPERM"]);

interface CrawlInput {
  stamps: FileStamps;
  /** Real paths for which a write was reported. */
  written: ReadonlySet<string>;
  signal: AbortSignal;
}

interface FolderEntry {
  folder: Folder;
  name: string;
}

/** Crawls the whole workspace folder into a new tree. */
export async function crawlAll(
  scope: CrawlScope,
  { stamps, written, signal }: CrawlInput,
  recorder?: CrawlRecorder,
): Promise<CrawlResult> {
  const result = new CrawlResult(new FolderTree(scope), stamps, written);
  await new Crawler(result.tree, result, signal, recorder).crawlRoot();
  return result;
}

/**
 * Crawls these real paths again and updates the tree in place. Returns undefined if the change may affect
 * other paths, for example by altering which links are followed. The tree is then invalid, and a full crawl
 * is required.
 */
export async function crawlPaths(
  tree: FolderTree,
  changedPaths: ReadonlySet<string>,
  { stamps, written, signal }: CrawlInput,
): Promise<CrawlResult | undefined> {
  const entries = findAffectedEntries(tree, changedPaths);
  if (!entries) return undefined;
  const paths = new Set(entries.keys());
  const hadFolders = [...paths].some((path) => tree.folders.has(path));
  const result = new CrawlResult(tree, stamps, written, { paths, hadFolders });
  const crawler = new Crawler(tree, result, signal);
  const followed = new Map(
    tree.removeSubtrees(paths).flatMap((link) => (link.skipReason ? [] : [[link.path, link]])),
  );
  if ([...followed.values()].some((link) => !tree.linkedFiles.has(link.target ?? ""))) return undefined;

  for (const { folder, name } of entries.values()) {
    const realPath = joinPath(folder.realPath, name);
    const stats = tryLstat(realPath);
    if (!stats || !hasWrongCase(realPath, stats)) crawler.visit(folder, name, tree.filter.forFolder(folder));
    if (crawler.isSliceOver()) await crawler.pause();
  }
  await crawler.readFolders();

  for (const { folder, name, path } of crawler.links) {
    const link = resolveLink(tree, folder, name);
    const target = link.skipReason === undefined ? link.target : undefined;
    if (target !== followed.get(path)?.target || (target && !isFile(target))) return undefined;
    followed.delete(path);
    tree.addLink(link);
    crawler.visitTarget(link);
  }
  return followed.size > 0 || result.hitFileLimit ? undefined : result;
}

/** The topmost entries that the changes affect, by relative path; undefined if they affect the whole tree. */
function findAffectedEntries(
  tree: FolderTree,
  changedPaths: ReadonlySet<string>,
): Map<string, FolderEntry> | undefined {
  const entries = new Map<string, FolderEntry>();
  const add = (folder: Folder, name: string): unknown =>
    entries.set(childPath(folder.path, name), { folder, name });
  const touched = new Set<string>();
  for (const changedPath of changedPaths) {
    const changesRules =
      tree.scope.settings.useIgnoreFiles && RULE_SOURCE_NAMES.includes(basename(changedPath));
    const realPath =
      changesRules && tree.foldersByRealPath.has(dirname(changedPath)) ? dirname(changedPath) : changedPath;
    if (realPath === tree.realRoot) return undefined;
    if (tree.dependencies.has(realPath)) touched.add(realPath);
    const parent = tree.foldersByRealPath.get(dirname(realPath));
    if (parent) add(parent, basename(realPath));
  }
  if (touched.size > 0) {
    const isTouched = (path: string): boolean => isWithin(path, (at) => touched.has(at));
    if ([...tree.ruleSources].some(isTouched)) return undefined;
    for (const link of tree.links.values()) if (link.route.some(isTouched)) add(link.folder, link.name);
  }
  const paths = new Set(entries.keys());
  for (const [path, { folder }] of entries) if (isBeneath(folder.path, paths)) entries.delete(path);
  return entries;
}

function isFile(path: string): boolean {
  return tryLstat(path)?.isDirectory() === false;
}

interface QueuedFolder extends ResolvedPath {
  stats: Stats;
  inherited: IgnoreRules;
  isIgnored: boolean;
}

/** One walk over a tree or parts of it. Adds folders to the tree and files to the result. */
class Crawler {
  /** Links that are not resolved yet. They are resolved last, so that a real path wins over any link to it. */
  readonly links: Pick<Link, "folder" | "name" | "path">[] = [];
  private readonly queue: QueuedFolder[] = [];
  private ignoreFilter?: { folder: Folder; whyIgnored: EntryFilter };
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(
    private readonly tree: FolderTree,
    private readonly result: CrawlResult,
    private readonly signal: AbortSignal,
    private readonly recorder?: CrawlRecorder,
  ) {}

  async crawlRoot(): Promise<void> {
    const { realRoot, filter } = this.tree;
    const stats = tryLstat(realRoot);
    if (!stats?.isDirectory()) return;
    this.queue.push({
      path: "",
      realPath: realRoot,
      stats,
      inherited: filter.loadInheritedRules(),
      isIgnored: false,
    });
    await this.readFolders();
    while (this.links.length > 0) await this.followLinks();
  }

  visit(folder: Folder, name: string, whyExcluded: EntryFilter): void {
    const path = childPath(folder.path, name);
    // A file that a link leads to may be indexed under another path.
    const isUnchanged = this.tree.linkedFiles.size === 0 && this.result.isKnownUnchanged(path);
    if (isUnchanged && whyExcluded(name, false) === undefined) {
      if (this.takesFile(folder, name)) this.result.keepFile(path);
      return;
    }
    const entry = { path, realPath: joinPath(folder.realPath, name) };
    let stats: Stats | undefined;
    try {
      stats = lstatSync(toFsPath(entry.realPath), { throwIfNoEntry: false });
    } catch (error) {
      if ((whyExcluded(name, false) ?? whyExcluded(name, true)) === undefined) this.recordError(entry, error);
    }
    if (!stats || stats.isSymbolicLink()) this.recorder?.addOddEntry(entry.realPath, stats);
    if (!stats) return;
    if (stats.isSymbolicLink()) {
      if (whyExcluded(name, leadsToFolder(entry.realPath)) === undefined)
        this.links.push({ folder, name, ...entry });
    } else if (whyExcluded(name, stats.isDirectory()) === undefined) {
      this.addEntry(entry, stats, folder, name);
    } else if (this.recorder && whyExcluded(name, !stats.isDirectory()) === undefined) {
      this.recorder.addOddEntry(entry.realPath, stats);
    }
  }

  /** Visits the link's target, if the link is followed. */
  visitTarget({ folder, name, path, target, skipReason }: Link): void {
    if (target === undefined || skipReason !== undefined) return;
    let stats: Stats;
    try {
      stats = lstatSync(toFsPath(target));
    } catch (error) {
      this.recordError({ path, realPath: target }, error);
      return;
    }
    this.addEntry({ path, realPath: target }, stats, folder, name);
    if (!stats.isDirectory()) this.tree.linkedFiles.set(target, path);
  }

  async readFolders(): Promise<void> {
    for (let next = this.queue.pop(); next; next = this.queue.pop()) {
      // The folder may be crawled already: a link can lead to the parent of another link's target.
      if (this.tree.foldersByRealPath.has(next.realPath) || !this.result.hasRoomFor(next.path)) continue;
      const listedAt = Date.now();
      let names: string[];
      try {
        names = listFolder(next.realPath);
      } catch (error) {
        this.recordError(next, error);
        continue;
      }
      const { isIgnored } = next;
      const rules = isIgnored ? IgnoreRules.NONE : this.tree.filter.loadRules(next, next.inherited, names);
      const folder = {
        path: next.path,
        realPath: next.realPath,
        identity: formatIdentity(next.stats),
        device: next.stats.dev,
        rules,
        isIgnored,
      };
      this.tree.addFolder(folder);
      this.recorder?.addFolder(folder, next.stats, listedAt, names);
      this.result.delayReadsPastTick(next.stats);
      const whyExcluded = this.tree.filter.forFolder(folder);
      for (const name of names) {
        this.visit(folder, name, whyExcluded);
        if (this.isSliceOver()) await this.pause();
      }
    }
    this.result.pathsToRecheck.push(...this.tree.takeUnreadRuleFiles());
  }

  isSliceOver(): boolean {
    return performance.now() > this.sliceEnd;
  }

  async pause(): Promise<void> {
    await setImmediate(undefined, { signal: this.signal });
    this.sliceEnd = performance.now() + SLICE_MS;
  }

  /** Follows links in path order, so that every crawl picks the same one of several links to a target. */
  private async followLinks(): Promise<void> {
    for (const { folder, name } of this.links.splice(0).sort((a, b) => (a.path < b.path ? -1 : 1))) {
      const link = resolveLink(this.tree, folder, name);
      this.tree.addLink(link);
      this.visitTarget(link);
      await this.readFolders();
      if (this.isSliceOver()) await this.pause();
    }
  }

  private addEntry(entry: ResolvedPath, stats: Stats, parent: Folder, name: string): void {
    const { linkedFiles } = this.tree;
    if (stats.isDirectory()) {
      const { path, realPath } = entry;
      const isIgnored = this.isIgnored(parent, name, true);
      this.queue.push({ path, realPath, stats, inherited: parent.rules.descendInto(name), isIgnored });
    } else if (linkedFiles.size === 0 || (linkedFiles.get(entry.realPath) ?? entry.path) === entry.path) {
      if (this.takesFile(parent, name)) this.result.addFile(entry, stats);
      if (this.recorder && this.tree.skipped.has(entry.path))
        this.recorder.addOddEntry(entry.realPath, stats);
    }
  }

  private takesFile(folder: Folder, name: string): boolean {
    return !this.tree.scope.takesIgnored || this.isIgnored(folder, name, false);
  }

  /** For an entry that the filter has let through. */
  private isIgnored(folder: Folder, name: string, isFolder: boolean): boolean {
    if (folder.isIgnored || !this.tree.scope.takesIgnored) return folder.isIgnored;
    if (this.ignoreFilter?.folder !== folder)
      this.ignoreFilter = { folder, whyIgnored: this.tree.filter.createIgnoreFilter(folder) };
    return this.ignoreFilter.whyIgnored(name, isFolder) !== undefined;
  }

  private recordError({ path, realPath }: ResolvedPath, error: unknown): void {
    this.recorder?.noteFailedRead();
    const code = errorCode(error) ?? errorMessage(error);
    if (MISSING_CODES.has(code)) return;
    if (isTransient(error)) this.result.pathsToRecheck.push(realPath);
    const cause = DENIED_CODES.has(code) ? "permission denied" : code;
    this.tree.skipped.set(path || ".", `unreadable: ${cause}`);
  }
}

function leadsToFolder(link: string): boolean {
  const target = resolveRealPath(link);
  return target !== undefined && (tryLstat(target)?.isDirectory() ?? false);
}

/** Finds a link's target, and decides from what has been crawled so far whether to follow it. */
function resolveLink(tree: FolderTree, folder: Folder, name: string): Link {
  const link = { folder, name, path: childPath(folder.path, name) };
  if (!tree.scope.settings.followSymlinks) {
    return { ...link, route: [], skipReason: "It is a link, and xun.followSymlinks is off." };
  }
  const location = joinPath(folder.realPath, name);
  const target = resolveRealPath(location);
  if (target === undefined)
    return { ...link, route: traceRoute(location), skipReason: "The link is broken." };
  const skipReason = isWithin(tree.realRoot, (at) => at === target)
    ? "The link loops back to a folder that holds it."
    : tree.filter.checkLinkTarget(target);
  if (skipReason !== undefined) return { ...link, target, route: [], skipReason };
  const route = [...traceRoute(location), target];
  const crawledPath = findCrawledPath(tree, target);
  if (crawledPath === undefined || crawledPath === link.path) return { ...link, target, route };
  return {
    ...link,
    target,
    route,
    skipReason: `The link leads to ${crawledPath}, which is searched by that path.`,
  };
}

/** The relative path by which the tree already reaches a real file or folder. */
function findCrawledPath(tree: FolderTree, target: string): string | undefined {
  const known = tree.foldersByRealPath.get(target)?.path ?? tree.linkedFiles.get(target);
  const parent = tree.foldersByRealPath.get(dirname(target));
  if (!parent) return known;
  const name = basename(target);
  if (tree.filter.forFolder(parent)(name, tryLstat(target)?.isDirectory() ?? false) !== undefined)
    return known;
  const path = childPath(parent.path, name);
  return joinPath(tree.realRoot, path) === target ? path : (known ?? path);
}

/** Every path in a chain of links, both as written and with its parent folder resolved. */
function traceRoute(location: string): string[] {
  const route = new Set<string>();
  for (let hop = readLinkTarget(location); hop !== undefined;) {
    const realPath = join(resolveExisting(dirname(hop)), basename(hop));
    if (route.has(realPath)) break;
    route.add(hop).add(realPath);
    hop = readLinkTarget(realPath);
  }
  return [...route];
}
