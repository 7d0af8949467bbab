import { joinPath } from "../../platform/paths";
import { tryLstat } from "../disk";
import { childPath, type Place } from "../rules/admission";
import { type IgnoreRules, RULE_NAMES } from "../rules/ignore-rules";
import type { FolderTree } from "./folder-tree";

/** Why a path is kept from the sink; undefined if it is not, or would not be once it exists. */
export function explainPath(tree: FolderTree, path: string): string | undefined {
  const { admission, folders, links, skipped } = tree;
  const skipping = (at: string): string | undefined => {
    const reason = skipped.get(at);
    return reason && `It is skipped: ${reason}.`;
  };
  const folderAt = (place: Place, inherited: () => IgnoreRules): Place & { rules: IgnoreRules } => {
    const known = folders.get(place.path);
    if (known) return known;
    const names = RULE_NAMES.filter((name) => tryLstat(joinPath(place.real, name)));
    return { ...place, rules: admission.rulesIn(place, inherited(), names) };
  };

  let folder = folderAt({ path: "", real: tree.realRoot }, () => admission.inheritedByRoot());
  const names = path.split("/").filter(Boolean);
  for (const [i, name] of names.entries()) {
    const place = { path: childPath(folder.path, name), real: joinPath(folder.real, name) };
    const isParent = i < names.length - 1;
    const isFolder = isParent || (tryLstat(place.real)?.isDirectory() ?? false);
    const alias = tree.linkedFiles.get(place.real) ?? tree.foldersByReal.get(place.real)?.path ?? place.path;
    const reason =
      admission.judgeIn(folder)(name, isFolder) ??
      links.get(place.path)?.refusal ??
      skipping(place.path) ??
      (alias === place.path ? undefined : `It is searched by the link ${alias}.`);
    if (reason !== undefined) return isParent ? `It lies in ${place.path}. ${reason}` : reason;
    const { rules } = folder;
    if (isParent) folder = folderAt(place, () => rules.into(name));
  }
  return skipping(".");
}
