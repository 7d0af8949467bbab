import { basename, dirname } from "node:path";
import { joinPath } from "../../platform/paths";
import { isMisspelt, isWithin, tryLstat } from "../disk";
import { childPath, type Scope } from "../rules/admission";
import { RULE_NAMES } from "../rules/ignore-rules";
import { Crawl } from "./crawl";
import { Findings } from "./findings";
import { type Folder, FolderTree, isBeneath } from "./folder-tree";
import { resolveLink } from "./links";

interface SurveyInput {
  stamps: ReadonlyMap<string, number>;
  /** Real paths for which a write was reported. */
  written: ReadonlySet<string>;
  signal: AbortSignal;
}

interface Entry {
  folder: Folder;
  name: string;
}

/** Crawls everything, into a new tree. */
export async function surveyAll(scope: Scope, { stamps, written, signal }: SurveyInput): Promise<Findings> {
  const findings = new Findings(new FolderTree(scope), stamps, written);
  await new Crawl(findings.tree, findings, signal).everything();
  return findings;
}

/**
 * Crawls these real paths again and mends the tree. Gives undefined if the change may reach beyond them, as a
 * change in which links are followed does: then the tree is spent, and everything has to be crawled.
 */
export async function surveyParts(
  tree: FolderTree,
  hints: ReadonlySet<string>,
  { stamps, written, signal }: SurveyInput,
): Promise<Findings | undefined> {
  const entries = entriesAt(tree, hints);
  if (!entries) return undefined;
  const paths = new Set(entries.keys());
  const hadFolders = [...paths].some((path) => tree.folders.has(path));
  const findings = new Findings(tree, stamps, written, { paths, hadFolders });
  const crawl = new Crawl(tree, findings, signal);
  const followed = new Map(tree.forget(paths).flatMap((link) => (link.refusal ? [] : [[link.path, link]])));
  if ([...followed.values()].some((link) => !tree.linkedFiles.has(link.target ?? ""))) return undefined;

  for (const { folder, name } of entries.values()) {
    const real = joinPath(folder.real, name);
    const stats = tryLstat(real);
    if (!stats || !isMisspelt(real, stats)) crawl.visit(folder, name, tree.admission.judgeIn(folder));
    if (crawl.isSliceOver()) await crawl.pause();
  }
  await crawl.readFolders();

  for (const { folder, name, path } of crawl.links) {
    const link = resolveLink(tree, folder, name);
    const target = link.refusal === undefined ? link.target : undefined;
    if (target !== followed.get(path)?.target || (target && !isFile(target))) return undefined;
    followed.delete(path);
    tree.addLink(link);
    crawl.visitTarget(link);
  }
  return followed.size > 0 || findings.overflowed ? undefined : findings;
}

/** The topmost entries that the hints touch, by relative path; undefined for the whole tree. */
function entriesAt(tree: FolderTree, hints: ReadonlySet<string>): Map<string, Entry> | undefined {
  const entries = new Map<string, Entry>();
  const add = (folder: Folder, name: string): unknown =>
    entries.set(childPath(folder.path, name), { folder, name });
  const touched = new Set<string>();
  for (const hint of hints) {
    const changesRules = tree.scope.settings.useIgnoreFiles && RULE_NAMES.includes(basename(hint));
    const real = changesRules && tree.foldersByReal.has(dirname(hint)) ? dirname(hint) : hint;
    if (real === tree.realRoot) return undefined;
    if (tree.waypoints.has(real)) touched.add(real);
    const parent = tree.foldersByReal.get(dirname(real));
    if (parent) add(parent, basename(real));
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
