// Turns the files that a user works with into lifts of their scores.
import nodePath from "node:path";
import type { WorkingSet } from "../../../shared/search";
import type { Lift } from "../../backends/backend";
import { uriToPath } from "../../platform/paths";
import { WORKING_SET } from "../../scoring/weights";

type Place = Required<Pick<Lift, "root" | "folder" | "name">>;

/** URIs outside the folders lift nothing, and one that is given twice counts once. */
export function planLifts(
  { active, open = [], chosen = [] }: WorkingSet,
  folders: readonly { root: string }[],
): Lift[] {
  const lifts = new Map<string, Lift>();
  const add = (lift: Lift): unknown =>
    lifts.set([lift.reason, lift.root, lift.folder, lift.name].join("\0"), lift);
  for (const place of open.flatMap((uri) => locate(uri, folders)))
    add({ ...place, factor: WORKING_SET.open, reason: "open in the editor" });
  for (const { uri, count } of chosen.filter(({ count }) => count > 0)) {
    const factor = 1 + ((WORKING_SET.chosen - 1) * count) / (count + WORKING_SET.halfChosenCount);
    for (const place of locate(uri, folders)) add({ ...place, factor, reason: "often chosen" });
  }
  for (const { root, folder } of active === undefined ? [] : locate(active, folders)) {
    const reason = "near the active file";
    add({ root, folder, factor: WORKING_SET.sameFolder, reason });
    if (folder !== "")
      add({ root, folder: folder.replace(/[^/]*\/$/, ""), factor: WORKING_SET.parentFolder, reason });
  }
  return [...lifts.values()];
}

/** In each folder that has the file, since folders may nest. It asks nothing of the disk, as it runs at every key. */
function locate(uri: string, folders: readonly { root: string }[]): Place[] {
  const location = uriToPath(uri);
  if (location === undefined) return [];
  return folders.flatMap(({ root }) => {
    const relative = nodePath.relative(root, location);
    const names = relative.split(nodePath.sep);
    if (names[0] === ".." || nodePath.isAbsolute(relative)) return [];
    const name = names.pop() ?? "";
    return { root, folder: names.map((folder) => `${folder}/`).join(""), name };
  });
}
