// Top-k collection with early termination. Candidates arrive in order, and verification can only lower a score, so a
// candidate's index score is an upper bound. A candidate is competitive while that bound could still put it in the
// top k. Stopping at the first that is not gives the same top k as verifying them all.
import { setImmediate } from "node:timers/promises";
import type { SortOrder } from "../../../shared/search";
import type { Candidate, Candidates } from "../../backends/backend";
import type { FileMetadata } from "../../query/filters";
import { createComparator } from "../../query/order";
import { HitBuffer, type LazyHit, type HitRenderer } from "./hit-buffer";
import type { Verifier } from "./verifier";

const MIN_FETCH_FILES = 24;
const BATCH = { minFiles: 4, maxFiles: 64, maxBytes: 2 << 20 };
/** A remainder this small is cheap to read, and reading it makes the total exact. */
const TAIL = { files: 24, bytes: 256 << 10 };
const YIELD_INTERVAL_MS = 10;

export interface RankedFile extends FileMetadata {
  uri: string;
  score: number;
  loadHit: LazyHit;
}

interface TopK {
  /** The first `k` hits, or all of them if there are fewer. */
  top: RankedFile[];
  /** Every file that passed verification, out of the `examined` candidates. */
  verified: FileMetadata[];
  examined: number;
  isExhausted: boolean;
}

interface TopKOptions {
  candidates: Candidates;
  verify: Verifier;
  render: HitRenderer;
  k: number;
  sort: SortOrder;
  /** Whether to read a small remainder (`TAIL`) only to make the total exact. */
  wantsExactTotal: boolean;
  signal: AbortSignal;
}

/** Verifies candidates in batches, best first, until none is competitive. */
export async function collectTopK({
  candidates,
  verify,
  render,
  k,
  sort,
  wantsExactTotal,
  signal,
}: TopKOptions): Promise<TopK> {
  const compare = createComparator(sort);
  const result: TopK = { top: [], verified: [], examined: 0, isExhausted: false };
  const { top } = result;
  const isCompetitive = (candidate: Candidate): boolean =>
    top.length < k || (k > 0 && compare(candidate, top[k - 1]) < 0);
  const buffer = new HitBuffer(verify, render);
  let queue: Candidate[] = [];
  let tailBytes = 0;
  let yieldAt = performance.now() + YIELD_INTERVAL_MS;

  for (;;) {
    signal.throwIfAborted();
    if (queue.length === 0)
      queue = await candidates.next(Math.min(BATCH.maxFiles, Math.max(MIN_FETCH_FILES, k - top.length)));
    if (queue.length === 0) return { ...result, top: top.sort(compare), isExhausted: true };

    const isTail = wantsExactTotal && candidates.count - result.examined <= TAIL.files;
    const shouldRead = (candidate: Candidate): boolean =>
      isCompetitive(candidate) || (isTail && (tailBytes += candidate.size) <= TAIL.bytes);
    // Each batch may cost a round trip to jieba or a regex thread, so batches grow as the search goes on.
    const maxFiles = Math.max(BATCH.minFiles, k - top.length, result.examined >> 1);
    const batch = takeBatch(queue, maxFiles, shouldRead);
    if (batch.length === 0) return result;
    result.examined += batch.length;

    for (const verified of await verify(batch)) {
      const { path, repo, size, modified, uri } = verified.candidate;
      const score = verified.factors.reduce(
        (product, { value }) => product * value,
        verified.candidate.score,
      );
      const loadHit = await buffer.add(verified, score);
      result.verified.push({ path, repo, size, modified });
      top.push({ path, repo, size, modified, uri, score, loadHit });
    }
    if (top.length >= k) for (const { size } of top.sort(compare).splice(k)) buffer.release(size);
    if (performance.now() > yieldAt) {
      // Yield to the event loop, so that other requests and this one's cancellation are handled.
      await setImmediate();
      yieldAt = performance.now() + YIELD_INTERVAL_MS;
    }
  }
}

function takeBatch(
  queue: Candidate[],
  maxFiles: number,
  shouldRead: (candidate: Candidate) => boolean,
): Candidate[] {
  let count = 0;
  for (
    let bytes = 0;
    count < Math.min(maxFiles, queue.length) && bytes < BATCH.maxBytes && shouldRead(queue[count]);
    count++
  ) {
    bytes += queue[count].size;
  }
  return queue.splice(0, count);
}
