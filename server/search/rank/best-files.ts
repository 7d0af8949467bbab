import { setImmediate } from "node:timers/promises";
import type { SortOrder } from "../../../shared/search";
import type { Candidate, Candidates } from "../../backends/backend";
import { createComparator } from "../../backends/order";
import type { FileMetadata } from "../../query/syntax";
import { HitKeeper, type KeptHit, type Render } from "./hit-keeper";
import type { Verifier } from "./verifier";

const FETCH = 24;
const BATCH = { leastFiles: 4, mostFiles: 64, bytes: 2 << 20 };
/** When no more than this is left unread, reading it makes the total exact at little cost. */
const TAIL = { files: 24, bytes: 256 << 10 };
const YIELD_MILLISECONDS = 10;

export interface Ranked extends FileMetadata {
  uri: string;
  score: number;
  hit: KeptHit;
}

interface Ranking {
  /** The first `wanted` hits, or all there are. */
  best: Ranked[];
  /** Every hit that was confirmed, and how many candidates were looked at to find them. */
  verified: FileMetadata[];
  examined: number;
  isExhausted: boolean;
}

interface RankingTask {
  candidates: Candidates;
  verify: Verifier;
  render: Render;
  wanted: number;
  sort: SortOrder;
  /** Whether reading a last few candidates is worth an exact count. */
  counts: boolean;
  signal: AbortSignal;
}

/**
 * Confirms candidates best first until none that is left could enter the first `wanted`. As a file's text can only
 * lower its score, the outcome is what confirming and scoring every candidate would give.
 */
export async function bestFiles({
  candidates,
  verify,
  render,
  wanted,
  sort,
  counts,
  signal,
}: RankingTask): Promise<Ranking> {
  const order = createComparator(sort);
  const ranking: Ranking = { best: [], verified: [], examined: 0, isExhausted: false };
  const { best } = ranking;
  const canEnter = (candidate: Candidate): boolean =>
    best.length < wanted || (wanted > 0 && order(candidate, best[wanted - 1]) < 0);
  const keeper = new HitKeeper(verify, render);
  let queue: Candidate[] = [];
  let tailBytes = 0;
  let yieldAt = performance.now() + YIELD_MILLISECONDS;

  for (;;) {
    signal.throwIfAborted();
    if (queue.length === 0)
      queue = await candidates.next(Math.min(BATCH.mostFiles, Math.max(FETCH, wanted - best.length)));
    if (queue.length === 0) return { ...ranking, best: best.sort(order), isExhausted: true };

    const isTail = counts && candidates.count - ranking.examined <= TAIL.files;
    const isWorthReading = (candidate: Candidate): boolean =>
      canEnter(candidate) || (isTail && (tailBytes += candidate.size) <= TAIL.bytes);
    // Each batch may cost a round trip to jieba or a regex thread, so they grow as the search goes on.
    const most = Math.max(BATCH.leastFiles, wanted - best.length, ranking.examined >> 1);
    const batch = takeBatch(queue, most, isWorthReading);
    if (batch.length === 0) return ranking;
    ranking.examined += batch.length;

    for (const verified of await verify(batch)) {
      const { path, repo, size, modified, uri } = verified.candidate;
      const score = verified.factors.reduce(
        (product, { value }) => product * value,
        verified.candidate.score,
      );
      const hit = await keeper.keep(verified, score);
      ranking.verified.push({ path, repo, size, modified });
      best.push({ path, repo, size, modified, uri, score, hit });
    }
    if (best.length >= wanted) for (const { size } of best.sort(order).splice(wanted)) keeper.release(size);
    if (performance.now() > yieldAt) {
      // Lets other requests, and this one's cancellation, come through.
      await setImmediate();
      yieldAt = performance.now() + YIELD_MILLISECONDS;
    }
  }
}

function takeBatch(
  queue: Candidate[],
  most: number,
  isWorthReading: (candidate: Candidate) => boolean,
): Candidate[] {
  let count = 0;
  for (
    let bytes = 0;
    count < Math.min(most, queue.length) && bytes < BATCH.bytes && isWorthReading(queue[count]);
    count++
  ) {
    bytes += queue[count].size;
  }
  return queue.splice(0, count);
}
