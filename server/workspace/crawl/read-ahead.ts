// Most of a crawl's time goes to lstat, so a thread that only waits for the crawl can take on a part. It goes through
// the known files in path order, and the crawl enters folders in the opposite order, so the two meet halfway.
import { setImmediate } from "node:timers/promises";
import { READ_AHEAD, type StampReadAhead } from "../../platform/file-entry";
import { joinPath } from "../../platform/paths";
import { tryLstat } from "../disk";
import { computeStamp } from "./stamp";

/** About ten milliseconds of work. */
const FILES_PER_SLICE = 2000;

/** Reads the stamps that the crawl has not come to yet, for as long as they are wanted. */
export async function readStampsAhead(
  root: string,
  lists: StampReadAhead[],
  isWanted: () => boolean,
): Promise<void> {
  for (const list of lists.toSorted((a, b) => (a.paths < b.paths ? -1 : 1))) {
    const { stamps } = list;
    const paths = list.paths.split("\0");
    for (let at = 0; at < stamps.length; at++) {
      if (at % FILES_PER_SLICE === 0) await setImmediate();
      if (!isWanted()) return;
      if (stamps[at] !== READ_AHEAD.open) continue;
      const stats = tryLstat(joinPath(root, paths[at]));
      stamps[at] = stats?.isFile() ? computeStamp(stats) : READ_AHEAD.taken;
    }
  }
}
