// A crawl's outcome follows from what it saw: the names in each folder, the ignore files, each file's stamp, and a few
// odd entries. A record keeps all of that but the stamps, which the index has. Looking at the same things again is
// much quicker than a crawl, since nothing is matched against rules and most folders need not be listed.
import type { Stats } from "node:fs";
import { crc32 } from "node:zlib";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { listFolder, resolveExisting, tryLstat, tryStat } from "../disk";
import { type IgnoreRules, RULE_SOURCE_NAMES } from "../rules/ignore-rules";
import { type CrawlScope, PathFilter, type ResolvedPath } from "../rules/path-filter";
import { isOnLocalDisks } from "../watch/local-disks";
import type { CrawlResult } from "./crawl-result";
import type { Folder } from "./folder-tree";
import { computeStamp, remainingTickMs } from "./stamp";

/** Stands for the stamp of a folder whose names may change while its times do not. It equals no stamp. */
const UNTRUSTED = -1;
/** FAT and exFAT keep times no finer than this, and do not always set a folder's. */
const COARSE_TIME_MS = 10;

type FolderRecord = [realPath: string, stamp: number, namesHash: number];

interface RulesRecord extends ResolvedPath {
  /** Those of its names that affect the rules. */
  names: string[];
  digest: string;
}

export interface CrawlRecord {
  folders: FolderRecord[];
  /** The root, and then each folder that has rules of its own, after its parents. */
  rules: RulesRecord[];
  /** Links, files that are skipped unread, and entries that a rule leaves out only for being a folder or not. */
  oddEntries: [realPath: string, description: string][];
  /** The relative paths of the files that are links. */
  linkedFiles: string[];
  fileCount: number;
}

/** Takes notes during a full crawl. */
export class CrawlRecorder {
  private readonly folders: FolderRecord[] = [];
  private readonly rules: RulesRecord[] = [];
  private readonly oddEntries: CrawlRecord["oddEntries"] = [];
  private hasFailedRead = false;

  /** `stats` must have been read before `listedAt`, and `names` after it. */
  addFolder({ path, realPath, rules }: Folder, stats: Stats, listedAt: number, names: string[]): void {
    // A second change within the tick would leave the times as they are.
    const isTrusted = stats.ctimeMs % COARSE_TIME_MS !== 0 && remainingTickMs(stats, listedAt) === 0;
    this.folders.push([realPath, isTrusted ? computeStamp(stats) : UNTRUSTED, hashNames(names)]);
    const sources = RULE_SOURCE_NAMES.filter((name) => names.includes(name));
    if (path === "" || sources.length > 0)
      this.rules.push({ path, realPath, names: sources, digest: rules.digest() });
  }

  addOddEntry(realPath: string, stats: Stats | undefined): void {
    this.oddEntries.push([realPath, describeEntry(realPath, stats)]);
  }

  noteFailedRead(): void {
    this.hasFailedRead = true;
  }

  /** Undefined if another crawl would warn, or could end differently with all that is recorded unchanged. */
  finish(result: CrawlResult): CrawlRecord | undefined {
    const { tree, fileCount } = result;
    if (this.hasFailedRead || tree.hasPlaceholders || result.warnings().length > 0) return undefined;
    // On Windows, a cloud service's drive cannot be told from a disk.
    const trustsTimes = process.platform !== "win32" && isOnLocalDisks(tree);
    return {
      folders: trustsTimes ? this.folders : this.folders.map(([path, , hash]) => [path, UNTRUSTED, hash]),
      rules: this.rules,
      oddEntries: this.oddEntries,
      linkedFiles: [...tree.linkedFiles.values()],
      fileCount,
    };
  }
}

/** Whether a crawl would find the files that the recorded one found. Their stamps are for `readFileStamp`. */
export function findsSameFiles(record: CrawlRecord, scope: CrawlScope): boolean {
  return (
    record.folders.every(hasSameNames) &&
    record.oddEntries.every(([path, description]) => describeEntry(path, tryLstat(path)) === description) &&
    hasSameRules(record.rules, scope)
  );
}

/** The present stamp of a file that the recorded crawl found; undefined if there is no such file now. */
export function readFileStamp({ linkedFiles }: CrawlRecord, root: string, path: string): number | undefined {
  const location = joinPath(root, path);
  const own = tryLstat(location);
  const stats = own?.isSymbolicLink() && linkedFiles.includes(path) ? tryStat(location) : own;
  return stats?.isFile() ? computeStamp(stats) : undefined;
}

function hasSameNames([realPath, stamp, namesHash]: FolderRecord): boolean {
  const stats = tryLstat(realPath);
  try {
    if (!stats?.isDirectory()) return false;
    return computeStamp(stats) === stamp || hashNames(listFolder(realPath)) === namesHash;
  } catch {
    return false;
  }
}

/** The rules are loaded again, as they also depend on git's configuration, the environment and the folders above. */
function hasSameRules(records: RulesRecord[], scope: CrawlScope): boolean {
  const ignore = (): void => undefined;
  const filter = new PathFilter(scope, resolveExisting(scope.root), { onSource: ignore, onUnread: ignore });
  const rulesByPath = new Map<string, IgnoreRules>();
  const findInherited = (path: string): IgnoreRules => {
    if (path === "") return filter.loadInheritedRules();
    const parent = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
    return rulesByPath.get(parent) ?? findInherited(parent);
  };
  return records.every((folder) => {
    const rules = filter.loadRules(folder, findInherited(folder.path), folder.names);
    rulesByPath.set(folder.path, rules);
    return rules.digest() === folder.digest;
  });
}

/** JSON keeps the lone surrogates that stand for a name's invalid bytes. */
function hashNames(names: string[]): number {
  return crc32(JSON.stringify(names));
}

function describeEntry(realPath: string, stats: Stats | undefined): string {
  if (!stats) return "missing";
  if (!stats.isSymbolicLink()) return stats.isDirectory() ? "folder" : `file ${computeStamp(stats)}`;
  const target = resolveRealPath(realPath);
  if (target === undefined) return "broken link";
  return `link to the ${tryLstat(target)?.isDirectory() ? "folder" : "file"} ${target}`;
}
