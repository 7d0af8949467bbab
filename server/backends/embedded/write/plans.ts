// How work is cut into segments, and which segments are merged. Sizes are costs: about bytes of text.
import type { FileEntry } from "../../../platform/file-entry";
import { costOf } from "./held-segment";

const MB = 2 ** 20;
/** No segment grows past this, which keeps the memory of a build or a merge flat however large the workspace. */
const FULL = 96 * MB;
/** Less than this is done sooner, and in less memory, than a thread starts. */
export const SMALL_WORK = 16 * MB;
const SMALLEST_TIER = 64 * 1024;
const SEGMENTS_PER_TIER = 4;
const MOST_DELETED_SHARE = 0.15;

interface Sized {
  live: { cost: number };
  totalCost: number;
}

/** Cuts items, in order, into runs that each cost at most what `limit` allows the run, or hold one item. */
function runsOf<T>(items: T[], cost: (item: T) => number, limit: (runNumber: number) => number): T[][] {
  const runs: T[][] = [];
  let room = -1;
  for (const item of items) {
    if (cost(item) > room) room = limit(runs.push([]) - 1);
    runs[runs.length - 1].push(item);
    room -= cost(item);
  }
  return runs;
}

export function costOfEntries(entries: FileEntry[]): number {
  return entries.reduce((sum, entry) => sum + costOf(entry.size), 0);
}

/** The first batch is small, so that a new workspace has answers at once; the rest keep all threads busy to the end. */
export function planBatches(entries: FileEntry[], threads: number): FileEntry[][] {
  const total = costOfEntries(entries);
  // What the first batch would leave is not worth a second thread.
  if (total < 2 * SMALL_WORK) return [entries];
  const even = total / (threads * Math.ceil(total / (threads * FULL)));
  return runsOf(
    entries,
    (entry) => costOf(entry.size),
    (run) => (run === 0 ? SMALL_WORK : even),
  );
}

/** The segments to merge next, if any are due. */
export function planMerge<T extends Sized>(segments: T[]): T[] | undefined {
  const tiers = new Map<number, T[]>();
  for (const segment of segments.filter(({ live }) => live.cost <= FULL / SEGMENTS_PER_TIER)) {
    const tier = Math.floor(
      Math.log(Math.max(1, segment.live.cost / SMALLEST_TIER)) / Math.log(SEGMENTS_PER_TIER),
    );
    tiers.set(tier, [...(tiers.get(tier) ?? []), segment]);
  }
  const crowded = [...tiers]
    .sort(([left], [right]) => left - right)
    .find(([, tier]) => tier.length >= SEGMENTS_PER_TIER);
  if (crowded) return fullRuns(crowded[1])[0];
  const hollow = segments.find(({ live, totalCost }) => live.cost < (1 - MOST_DELETED_SHARE) * totalCost);
  return hollow && [hollow];
}

/** The merges that leave no deleted file and as few segments as their size allows. */
export function planOptimize<T extends Sized>(segments: T[]): T[][] {
  const bySize = segments.toSorted((left, right) => left.live.cost - right.live.cost);
  return fullRuns(bySize).filter((run) => run.length > 1 || run[0].live.cost < run[0].totalCost);
}

function fullRuns<T extends Sized>(segments: T[]): T[][] {
  return runsOf(
    segments,
    ({ live }) => live.cost,
    () => FULL,
  );
}
