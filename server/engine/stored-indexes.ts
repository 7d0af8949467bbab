import { resolveIndexHome, resolveIndexPath } from "../backends/embedded/store/location";
import { removeIndex } from "../backends/embedded/store/removal";

/** Removes a folder's stored index, with no engine running. Returns false if there was none. */
export function clearStoredIndex(indexDir: string | undefined, root: string): Promise<boolean> {
  return removeIndex(resolveIndexPath(resolveIndexHome(indexDir), root));
}
