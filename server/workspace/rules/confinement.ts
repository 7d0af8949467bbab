import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { locationOf, realPathOf } from "../../platform/paths";
import { isLink, isWithin } from "../disk";

export const LEADS_OUT = "a link leads out of the folder, and such links are not followed in Restricted Mode";

/** Whether a path, with its links resolved, lies outside a folder. The path need not exist. */
export function leadsOutOf(realFolder: string, absolutePath: string): boolean {
  const real = realPathOf(absolutePath);
  if (real !== undefined) return !isWithin(real, (at) => at === realFolder);
  // A link can still be opened when its target's path is too long to resolve.
  if (isLink(absolutePath) && existsSync(locationOf(absolutePath))) return true;
  const parent = dirname(absolutePath);
  return absolutePath !== realFolder && (parent === absolutePath || leadsOutOf(realFolder, parent));
}
