import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { toFsPath, resolveRealPath } from "../../platform/paths";
import { isLink, isWithin } from "../disk";

export const ESCAPES_FOLDER =
  "a link leads out of the folder, and such links are not followed in Restricted Mode";

/** Whether a path, with its links resolved, lies outside a folder. The path need not exist. */
export function escapesFolder(realFolder: string, absolutePath: string): boolean {
  const realPath = resolveRealPath(absolutePath);
  if (realPath !== undefined) return !isWithin(realPath, (at) => at === realFolder);
  // A link can still be opened when its target's path is too long to resolve.
  if (isLink(absolutePath) && existsSync(toFsPath(absolutePath))) return true;
  const parent = dirname(absolutePath);
  return absolutePath !== realFolder && (parent === absolutePath || escapesFolder(realFolder, parent));
}
