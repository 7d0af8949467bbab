import { lstatSync, type Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { errorCode, errorMessage } from "../../platform/errors";
import { joinPath, toFsPath, resolveRealPath } from "../../platform/paths";
import { formatIdentity, listFolder, tryLstat } from "../disk";
import { childPath, type EntryFilter, type ResolvedPath } from "../rules/admission";
import type { IgnoreRules } from "../rules/ignore-rules";
import type { CrawlResult } from "./findings";
import type { Folder, FolderTree, Link } from "./folder-tree";
import { resolveLink } from "./links";

/** Synchronous calls are several times cheaper than asynchronous ones, so the crawl runs in slices of them. */
const SLICE_MS = 20;
const MISSING_CODES = new Set(["ENOENT", "ENOTDIR"]);
const DENIED_CODES = new Set(["EACCES", "EPERM"]);
const TRANSIENT_CODES = new Set([
  "EMFILE",
  "ENFILE",
  "ENOMEM",
  "EIO",
  "EAGAIN",
  "EBUSY",
  "ESTALE",
  "ETIMEDOUT",
]);

interface QueuedFolder extends ResolvedPath {
  stats: Stats;
  inherited: IgnoreRules;
}

/** One walk over a tree or parts of it. Folders go into the tree, and files into the findings. */
export class Crawler {
  /** Links met and not resolved yet. They wait, so that a real path wins over any link to it. */
  readonly links: Pick<Link, "folder" | "name" | "path">[] = [];
  private readonly queue: QueuedFolder[] = [];
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(
    private readonly tree: FolderTree,
    private readonly result: CrawlResult,
    private readonly signal: AbortSignal,
  ) {}

  async crawlRoot(): Promise<void> {
    const { realRoot, filter } = this.tree;
    const stats = tryLstat(realRoot);
    if (!stats?.isDirectory()) return;
    this.queue.push({ path: "", realPath: realRoot, stats, inherited: filter.loadInheritedRules() });
    await this.readFolders();
    while (this.links.length > 0) await this.followLinks();
  }

  visit(folder: Folder, name: string, whyExcluded: EntryFilter): void {
    const entry = { path: childPath(folder.path, name), realPath: joinPath(folder.realPath, name) };
    let stats: Stats | undefined;
    try {
      stats = lstatSync(toFsPath(entry.realPath), { throwIfNoEntry: false });
    } catch (error) {
      if ((whyExcluded(name, false) ?? whyExcluded(name, true)) === undefined) this.recordError(entry, error);
    }
    if (!stats) return;
    if (stats.isSymbolicLink()) {
      if (whyExcluded(name, leadsToFolder(entry.realPath)) === undefined)
        this.links.push({ folder, name, ...entry });
    } else if (whyExcluded(name, stats.isDirectory()) === undefined) {
      this.addEntry(entry, stats, folder, name);
    }
  }

  /** Takes what a followed link leads to. */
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
      // A link may lead to the parent of a folder that another link has brought in.
      if (this.tree.foldersByRealPath.has(next.realPath) || !this.result.hasRoomFor(next.path)) continue;
      let names: string[];
      try {
        names = listFolder(next.realPath);
      } catch (error) {
        this.recordError(next, error);
        continue;
      }
      const rules = this.tree.filter.loadRules(next, next.inherited, names);
      const folder = {
        path: next.path,
        realPath: next.realPath,
        identity: formatIdentity(next.stats),
        rules,
      };
      this.tree.addFolder(folder);
      this.result.delayReadsPastTick(next.stats);
      const whyExcluded = this.tree.filter.forFolder(folder);
      for (const name of names) {
        this.visit(folder, name, whyExcluded);
        if (this.isSliceOver()) await this.pause();
      }
    }
  }

  isSliceOver(): boolean {
    return performance.now() > this.sliceEnd;
  }

  async pause(): Promise<void> {
    await setImmediate(undefined, { signal: this.signal });
    this.sliceEnd = performance.now() + SLICE_MS;
  }

  /** In path order, so that each crawl picks the same one of several links to a target. */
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
      this.queue.push({ ...entry, stats, inherited: parent.rules.descendInto(name) });
    } else if (linkedFiles.size === 0 || (linkedFiles.get(entry.realPath) ?? entry.path) === entry.path) {
      this.result.addFile(entry, stats);
    }
  }

  private recordError({ path, realPath }: ResolvedPath, error: unknown): void {
    const code = errorCode(error) ?? errorMessage(error);
    if (MISSING_CODES.has(code)) return;
    if (TRANSIENT_CODES.has(code)) this.result.pathsToRecheck.push(realPath);
    const cause = DENIED_CODES.has(code) ? "permission denied" : code;
    this.tree.skipped.set(path || ".", `unreadable: ${cause}`);
  }
}

function leadsToFolder(link: string): boolean {
  const target = resolveRealPath(link);
  return target !== undefined && (tryLstat(target)?.isDirectory() ?? false);
}
