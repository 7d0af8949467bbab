import { lstatSync, type Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { errorCode, errorMessage } from "../../platform/errors";
import { joinPath, toFsPath, resolveRealPath } from "../../platform/paths";
import { identityOf, namesIn, tryLstat } from "../disk";
import { childPath, type Judge, type Place } from "../rules/admission";
import type { IgnoreRules } from "../rules/ignore-rules";
import type { Findings } from "./findings";
import type { Folder, FolderTree, Link } from "./folder-tree";
import { resolveLink } from "./links";

/** Synchronous calls are several times cheaper than asynchronous ones, so the crawl runs in slices of them. */
const SLICE_MS = 20;
const VANISHED = new Set(["ENOENT", "ENOTDIR"]);
const DENIED = new Set(["EACCES", "EPERM"]);
const PASSING = new Set(["EMFILE", "ENFILE", "ENOMEM", "EIO", "EAGAIN", "EBUSY", "ESTALE", "ETIMEDOUT"]);

interface Unread extends Place {
  stats: Stats;
  inherited: IgnoreRules;
}

/** One walk over a tree or parts of it. Folders go into the tree, and files into the findings. */
export class Crawl {
  /** Links met and not resolved yet. They wait, so that a real path wins over any link to it. */
  readonly links: Pick<Link, "folder" | "name" | "path">[] = [];
  private readonly unread: Unread[] = [];
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(
    private readonly tree: FolderTree,
    private readonly findings: Findings,
    private readonly signal: AbortSignal,
  ) {}

  async everything(): Promise<void> {
    const { realRoot, admission } = this.tree;
    const stats = tryLstat(realRoot);
    if (!stats?.isDirectory()) return;
    this.unread.push({ path: "", real: realRoot, stats, inherited: admission.inheritedByRoot() });
    await this.readFolders();
    while (this.links.length > 0) await this.followLinks();
  }

  visit(folder: Folder, name: string, judge: Judge): void {
    const place = { path: childPath(folder.path, name), real: joinPath(folder.real, name) };
    let stats: Stats | undefined;
    try {
      stats = lstatSync(toFsPath(place.real), { throwIfNoEntry: false });
    } catch (error) {
      if ((judge(name, false) ?? judge(name, true)) === undefined) this.fail(place, error);
    }
    if (!stats) return;
    if (stats.isSymbolicLink()) {
      if (judge(name, leadsToFolder(place.real)) === undefined) this.links.push({ folder, name, ...place });
    } else if (judge(name, stats.isDirectory()) === undefined) {
      this.take(place, stats, folder, name);
    }
  }

  /** Takes what a followed link leads to. */
  visitTarget({ folder, name, path, target, refusal }: Link): void {
    if (target === undefined || refusal !== undefined) return;
    let stats: Stats;
    try {
      stats = lstatSync(toFsPath(target));
    } catch (error) {
      this.fail({ path, real: target }, error);
      return;
    }
    this.take({ path, real: target }, stats, folder, name);
    if (!stats.isDirectory()) this.tree.linkedFiles.set(target, path);
  }

  async readFolders(): Promise<void> {
    for (let next = this.unread.pop(); next; next = this.unread.pop()) {
      // A link may lead to the parent of a folder that another link has brought in.
      if (this.tree.foldersByReal.has(next.real) || !this.findings.hasRoomFor(next.path)) continue;
      let names: string[];
      try {
        names = namesIn(next.real);
      } catch (error) {
        this.fail(next, error);
        continue;
      }
      const rules = this.tree.admission.rulesIn(next, next.inherited, names);
      const folder = { path: next.path, real: next.real, identity: identityOf(next.stats), rules };
      this.tree.addFolder(folder);
      this.findings.awaitTickOf(next.stats);
      const judge = this.tree.admission.judgeIn(folder);
      for (const name of names) {
        this.visit(folder, name, judge);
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

  private take(place: Place, stats: Stats, parent: Folder, name: string): void {
    const { linkedFiles } = this.tree;
    if (stats.isDirectory()) {
      this.unread.push({ ...place, stats, inherited: parent.rules.into(name) });
    } else if (linkedFiles.size === 0 || (linkedFiles.get(place.real) ?? place.path) === place.path) {
      this.findings.addFile(place, stats);
    }
  }

  private fail({ path, real }: Place, error: unknown): void {
    const code = errorCode(error) ?? errorMessage(error);
    if (VANISHED.has(code)) return;
    if (PASSING.has(code)) this.findings.unsettled.push(real);
    const cause = DENIED.has(code) ? "permission denied" : code;
    this.tree.skipped.set(path || ".", `unreadable: ${cause}`);
  }
}

function leadsToFolder(link: string): boolean {
  const target = resolveRealPath(link);
  return target !== undefined && (tryLstat(target)?.isDirectory() ?? false);
}
