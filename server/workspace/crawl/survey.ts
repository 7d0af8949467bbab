import { basename, dirname } from "node:path";
import { joinPath } from "../../platform/paths";
import { hasWrongCase, isWithin, tryLstat } from "../disk";
import { childPath, type CrawlScope } from "../rules/admission";
import { RULE_SOURCE_NAMES } from "../rules/ignore-rules";
import { Crawler } from "./crawl";
import { CrawlResult } from "./findings";
import { type Folder, FolderTree, isBeneath } from "./folder-tree";
import { resolveLink } from "./links";

interface CrawlInput {
  stamps: ReadonlyMap<string, number>;
  /** Real paths for which a write was reported. */
  written: ReadonlySet<string>;
  signal: AbortSignal;
}

interface FolderEntry {
  folder: Folder;
  name: string;
}

/** Crawls everything, into a new tree. */
export async function crawlAll(
  scope: CrawlScope,
  { stamps, written, signal }: CrawlInput,
): Promise<CrawlResult> {
  const result = new CrawlResult(new FolderTree(scope), stamps, written);
  await new Crawler(result.tree, result, signal).crawlRoot();
  return result;
}

/**
 * Crawls these real paths again and mends the tree. Gives undefined if the change may reach beyond them, as a
 * change in which links are followed does: then the tree is spent, and everything has to be crawled.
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

/** The topmost entries that the hints touch, by relative path; undefined for the whole tree. */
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
