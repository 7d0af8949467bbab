import { basename, dirname, join } from "node:path";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { isWithin, readLinkTarget, resolveExisting, tryLstat } from "../disk";
import { childPath } from "../rules/admission";
import type { Folder, FolderTree, Link } from "./folder-tree";

/** Finds where a link leads, and whether to follow it given what the tree holds by now. */
export function resolveLink(tree: FolderTree, folder: Folder, name: string): Link {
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
