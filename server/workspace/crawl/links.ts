import { basename, dirname, join } from "node:path";
import { joinPath, resolveRealPath } from "../../platform/paths";
import { isWithin, nextHopOf, resolveExisting, tryLstat } from "../disk";
import { childPath } from "../rules/admission";
import type { Folder, FolderTree, Link } from "./folder-tree";

/** Finds where a link leads, and whether to follow it given what the tree holds by now. */
export function resolveLink(tree: FolderTree, folder: Folder, name: string): Link {
  const link = { folder, name, path: childPath(folder.path, name) };
  if (!tree.scope.settings.followSymlinks) {
    return { ...link, route: [], refusal: "It is a link, and xun.followSymlinks is off." };
  }
  const location = joinPath(folder.real, name);
  const target = resolveRealPath(location);
  if (target === undefined) return { ...link, route: routeFrom(location), refusal: "The link is broken." };
  const refusal = isWithin(tree.realRoot, (at) => at === target)
    ? "The link loops back to a folder that holds it."
    : tree.admission.refuseTarget(target);
  if (refusal !== undefined) return { ...link, target, route: [], refusal };
  const route = [...routeFrom(location), target];
  const owner = pathOf(tree, target);
  if (owner === undefined || owner === link.path) return { ...link, target, route };
  return { ...link, target, route, refusal: `The link leads to ${owner}, which is searched by that path.` };
}

/** The relative path by which the tree already reaches a real file or folder. */
function pathOf(tree: FolderTree, target: string): string | undefined {
  const known = tree.foldersByReal.get(target)?.path ?? tree.linkedFiles.get(target);
  const parent = tree.foldersByReal.get(dirname(target));
  if (!parent) return known;
  const name = basename(target);
  if (tree.admission.judgeIn(parent)(name, tryLstat(target)?.isDirectory() ?? false) !== undefined)
    return known;
  const path = childPath(parent.path, name);
  return joinPath(tree.realRoot, path) === target ? path : (known ?? path);
}

function routeFrom(location: string): string[] {
  const route = new Set<string>();
  for (let hop = nextHopOf(location); hop !== undefined;) {
    const real = join(resolveExisting(dirname(hop)), basename(hop));
    if (route.has(real)) break;
    route.add(hop).add(real);
    hop = nextHopOf(real);
  }
  return [...route];
}
