// How work is cut into segments, and which segments are merged. Sizes are costs: about bytes of text.
import type { FileEntry } from "../../../platform/file-entry";
import { fileCost } from "./held-segment";

const MB = 2 ** 20;
/** No segment grows past this, which keeps the memory of a build or a merge flat however large the workspace. */
const MAX_SEGMENT_COST = 96 * MB;
/** Less than this is done sooner, and in less memory, than a thread starts. */
export const MAX_INLINE_COST = 16 * MB;
const FLOOR_SEGMENT_COST = 64 * 1024;
const SEGMENTS_PER_TIER = 4;
const MAX_DELETED_RATIO = 0.15;

interface SegmentCost {
  live: { cost: number };
  totalCost: number;
}

/** Cuts items, in order, into runs that each cost at most what `limit` allows the run, or hold one item. */
function splitIntoRuns<T>(
  items: T[],
  cost: (item: T) => number,
  limit: (runNumber: number) => number,
): T[][] {
  const runs: T[][] = [];
  let remaining = -1;
  for (const item of items) {
    if (cost(item) > remaining) remaining = limit(runs.push([]) - 1);
    runs[runs.length - 1].push(item);
    remaining -= cost(item);
  }
  return runs;
}

export function batchCost(entries: FileEntry[]): number {
  return entries.reduce((sum, entry) => sum + fileCost(entry.size), 0);
}

/** The first batch is small, so that a new workspace has answers at once; the rest keep all threads busy to the end. */
export function planBatches(entries: FileEntry[], threads: number): FileEntry[][] {
  const total = batchCost(entries);
  // What the first batch would leave is not worth a second thread.
  if (total < 2 * MAX_INLINE_COST) return [entries];
  const even = total / (threads * Math.ceil(total / (threads * MAX_SEGMENT_COST)));
  return splitIntoRuns(
    entries,
    (entry) => fileCost(entry.size),
    (run) => (run === 0 ? MAX_INLINE_COST : even),
  );
}

/** The segments to merge next, if any are due. */
export function planMerge<T extends SegmentCost>(segments: T[]): T[] | undefined {
  const tiers = new Map<number, T[]>();
  for (const segment of segments.filter(({ live }) => live.cost <= MAX_SEGMENT_COST / SEGMENTS_PER_TIER)) {
    const tier = Math.floor(
      Math.log(Math.max(1, segment.live.cost / FLOOR_SEGMENT_COST)) / Math.log(SEGMENTS_PER_TIER),
    );
    tiers.set(tier, [...(tiers.get(tier) ?? []), segment]);
  }
  const fullTier = [...tiers]
    .sort(([left], [right]) => left - right)
    .find(([, tier]) => tier.length >= SEGMENTS_PER_TIER);
  if (fullTier) return groupIntoMerges(fullTier[1])[0];
  const overDeleted = segments.find(({ live, totalCost }) => live.cost < (1 - MAX_DELETED_RATIO) * totalCost);
  return overDeleted && [overDeleted];
}

/** The merges that leave no deleted file and as few segments as their size allows. */
export function planOptimize<T extends SegmentCost>(segments: T[]): T[][] {
  const bySize = segments.toSorted((left, right) => left.live.cost - right.live.cost);
  return groupIntoMerges(bySize).filter((run) => run.length > 1 || run[0].live.cost < run[0].totalCost);
}

function groupIntoMerges<T extends SegmentCost>(segments: T[]): T[][] {
  return splitIntoRuns(
    segments,
    ({ live }) => live.cost,
    () => MAX_SEGMENT_COST,
  );
}
