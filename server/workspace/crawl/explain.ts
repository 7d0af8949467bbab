import { joinPath } from "../../platform/paths";
import { tryLstat } from "../disk";
import { childPath, type ResolvedPath } from "../rules/admission";
import { type IgnoreRules, RULE_SOURCE_NAMES } from "../rules/ignore-rules";
import type { FolderTree } from "./folder-tree";

/** Why a path is kept from the sink; undefined if it is not, or would not be once it exists. */
export function explainPath(tree: FolderTree, path: string): string | undefined {
  const { filter, folders, links, skipped } = tree;
  const explainSkip = (at: string): string | undefined => {
    const reason = skipped.get(at);
    return reason && `It is skipped: ${reason}.`;
  };
  const getFolder = (
    entry: ResolvedPath,
    inherited: () => IgnoreRules,
  ): ResolvedPath & { rules: IgnoreRules } => {
    const known = folders.get(entry.path);
    if (known) return known;
    const names = RULE_SOURCE_NAMES.filter((name) => tryLstat(joinPath(entry.realPath, name)));
    return { ...entry, rules: filter.loadRules(entry, inherited(), names) };
  };

  let folder = getFolder({ path: "", realPath: tree.realRoot }, () => filter.loadInheritedRules());
  const names = path.split("/").filter(Boolean);
  for (const [i, name] of names.entries()) {
    const entry = { path: childPath(folder.path, name), realPath: joinPath(folder.realPath, name) };
    const isParent = i < names.length - 1;
    const isFolder = isParent || (tryLstat(entry.realPath)?.isDirectory() ?? false);
    const alias =
      tree.linkedFiles.get(entry.realPath) ?? tree.foldersByRealPath.get(entry.realPath)?.path ?? entry.path;
    const reason =
      filter.forFolder(folder)(name, isFolder) ??
      links.get(entry.path)?.skipReason ??
      explainSkip(entry.path) ??
      (alias === entry.path ? undefined : `It is searched by the link ${alias}.`);
    if (reason !== undefined) return isParent ? `It lies in ${entry.path}. ${reason}` : reason;
    const { rules } = folder;
    if (isParent) folder = getFolder(entry, () => rules.descendInto(name));
  }
  return explainSkip(".");
}
