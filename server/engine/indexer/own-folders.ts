import {
  listIndexPaths,
  listSlotPaths,
  resolveIgnoredIndexPath,
  resolveIndexHome,
} from "../../backends/embedded/store/location";
import { toRelativePath } from "../../platform/paths";
import type { FolderSetup } from "./messages";

/**
 * The folders inside `realRoot` that its crawl leaves out, because they store indexes or are indexed separately. A
 * user's `indexDir` may hold their own files too, so only the indexes in it are left out.
 */
export function listOwnFolders(
  realRoot: string,
  setups: FolderSetup[],
  indexDir: string | undefined,
): string[] {
  const home = resolveIndexHome(indexDir);
  const ours = setups.flatMap(({ root }) => [
    ...listSlotPaths(home, root),
    resolveIgnoredIndexPath(home, root),
  ]);
  const indexes = new Set([...ours, ...(indexDir ? listIndexPaths(home) : [home])]);
  return [...indexes, ...setups.map((setup) => setup.realRoot)]
    .filter((other) => toRelativePath(realRoot, other))
    .sort();
}
