// How files are batched into segments, and the tiered merge policy. Sizes are measured as cost: bytes of text plus a
// fixed overhead per file (see `fileCost`).
import type { FileEntry } from "../../../platform/file-entry";
import { fileCost } from "./writer-segment";

const MB = 2 ** 20;
/** Bounds the memory of a build or a merge, however large the workspace is. */
const MAX_SEGMENT_COST = 96 * MB;
/**
 * Work up to this cost runs on the indexer thread, sooner than a builder thread could start. More would leave its
 * working memory there, whereas a builder's goes back to the system when the thread ends.
 */
export const MAX_INLINE_COST = 4 * MB;
export const FIRST_BATCH_COST = 16 * MB;
/** Tiers grow by a factor of SEGMENTS_PER_TIER from this cost. Smaller segments count as this large. */
const FLOOR_SEGMENT_COST = 64 * 1024;
const SEGMENTS_PER_TIER = 4;
const MAX_DELETED_RATIO = 0.15;

interface SegmentCost {
  live: { cost: number };
  totalCost: number;
}

/** Splits items, in order, into runs that cost at most `limit`. An item above the limit gets a run of its own. */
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

/**
 * The first batch is small, so that a new workspace is searchable quickly. The rest are even, to keep all threads
 * busy.
 */
export function planBatches(entries: FileEntry[], threads: number): FileEntry[][] {
  const total = batchCost(entries);
  // The remainder after a first batch would be too small to justify a second thread.
  if (total < 2 * FIRST_BATCH_COST) return [entries];
  const even = total / (threads * Math.ceil(total / (threads * MAX_SEGMENT_COST)));
  return splitIntoRuns(
    entries,
    (entry) => fileCost(entry.size),
    (run) => (run === 0 ? FIRST_BATCH_COST : even),
  );
}

/** The next merge, if one is due: the lowest full tier, or else one segment with too many deletes. */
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

/** The merges that expunge all deletes and leave as few segments as MAX_SEGMENT_COST allows. */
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
