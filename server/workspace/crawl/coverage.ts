// Tells whether one crawl can stand in for another: of the same folder under other settings, or of a folder inside it.
// In doubt the answer is no, which only costs that other crawl.
import { isDeepStrictEqual } from "node:util";
import type { FolderSettings } from "../../../shared/settings";
import { detectFileKind } from "../../documents/file-kind";
import { joinPath } from "../../platform/paths";
import { isWithin } from "../disk";
import { type Folder, FolderTree, isBeneath, loadRootRules } from "./folder-tree";

/** A part of a tree, as another client would crawl it. */
export interface Subtree {
  /** Relative to the tree's root; empty for the root itself. */
  path: string;
  settings: FolderSettings;
}

const MUST_AGREE = [
  "useIgnoreFiles",
  "useGlobalIgnoreFiles",
  "followSymlinks",
  "indexCloudFiles",
  "maxFileSizeMB",
  "documents",
  "encodings",
  "preferredEncoding",
] as const satisfies (keyof FolderSettings)[];

/** How many ignore files apply to a folder that is crawled alone, by confinement. A change to one replaces the key. */
const ownFileCounts = new WeakMap<Folder, Map<boolean, number>>();

/** Globs in these settings start at the root, so they mean something else in a folder inside it. */
function dependsOnRoot({ exclude, encodings }: FolderSettings): boolean {
  return exclude.length > 0 || Object.keys(encodings).length > 0;
}

/** Whether a crawl of the subtree would find the very files that the tree has there, and index them alike. */
export function covers(tree: FolderTree, subtree: Subtree): boolean {
  const { path, settings } = subtree;
  const own = tree.scope.settings;
  if (MUST_AGREE.some((name) => !isDeepStrictEqual(own[name], settings[name]))) return false;
  const folder = tree.folders.get(path);
  if (folder?.realPath !== joinPath(tree.realRoot, path)) return false;
  // A file's kind is fixed when it is indexed, and a folder such as vendor/ decides it for all that lies inside.
  if (path !== "" && (dependsOnRoot(settings) || detectFileKind(`${path}/`, "") !== "authored")) return false;
  if (!excludesAlike(tree, subtree)) return false;
  if (path === "" && own.confineLinks === settings.confineLinks) return true;
  return followsAlike(tree, folder) && ignoresAlike(tree, folder, settings);
}

function hasAnyBeneath(folders: ReadonlySet<string>, path: string): boolean {
  const top = new Set([path]);
  return [...folders].some((folder) => isBeneath(folder, top));
}

/** An editor always has excludes, but mostly they leave out nothing that the ignore files would let in. */
function excludesAlike({ scope, filter }: FolderTree, { path, settings }: Subtree): boolean {
  const own = scope.settings.exclude;
  if (!settings.exclude.every((glob) => own.includes(glob))) return false;
  if (own.every((glob) => settings.exclude.includes(glob))) return true;
  return filter.globs.warnings.length === 0 && !hasAnyBeneath(filter.foldersWithExcluded, path);
}

/** No link may lead out of the folder, nor give anything in it another path. */
function followsAlike({ links }: FolderTree, { path, realPath }: Folder): boolean {
  const top = new Set([path]);
  return [...links.values()].every(({ path: linkPath, target, skipReason }) => {
    if (target === undefined) return true;
    const leadsInside = isWithin(target, (at) => at === realPath);
    if (path !== "" && leadsInside && skipReason === undefined) return false;
    return leadsInside || !isBeneath(linkPath, top);
  });
}

/** A folder that is crawled alone inherits ignore files only within a repository, so it may have fewer. */
function ignoresAlike(tree: FolderTree, folder: Folder, settings: FolderSettings): boolean {
  const known = ownFileCounts.get(folder) ?? new Map<boolean, number>();
  const alone =
    known.get(settings.confineLinks) ??
    loadRootRules(new FolderTree({ root: folder.realPath, settings })).fileCount;
  ownFileCounts.set(folder, known.set(settings.confineLinks, alone));
  const { fileCount, mayOverride } = folder.rules;
  if (fileCount <= alone) return fileCount === alone;
  return !mayOverride && !hasAnyBeneath(tree.filter.foldersWithIgnored, folder.path);
}
