// Top-k collection with early termination. Candidates arrive in order, and verification can only lower a score, so a
// candidate's index score is an upper bound. A candidate is competitive while that bound could still put it in the
// top k. Stopping at the first that is not gives the same top k as verifying them all. By the same bound, a hit that
// precedes the next unverified candidate has its final place, and is passed on at once.
import type { SortOrder } from "../../../shared/search";
import type { Candidate, Candidates } from "../../backends/backend";
import { findPartitionPoint } from "../../platform/partition-point";
import type { FileMetadata } from "../../query/filters";
import { createComparator } from "../../query/order";
import { awaitLater, BULK_BATCH, CandidateQueue } from "../verify/batches";
import type { Verification } from "../verify/verification";
import type { Verdict } from "../verify/verifier";

const MIN_FETCH_FILES = 24;
const BATCH = { minFiles: 4, maxFiles: 64, maxBytes: 2 << 20 };
/** A remainder this small is cheap to read, and reading it makes the total exact. */
const TAIL = { files: 24, bytes: 256 << 10 };
/** Hits that wait for their place keep their text or output up to this. Later ones are read again in their turn. */
const MAX_HELD_BYTES = 48 << 20;

export interface RankedFile extends FileMetadata, Verdict {
  candidate: Candidate;
  score: number;
}

interface TopK {
  /** Every file that passed verification, out of the `examined` candidates. */
  verified: (FileMetadata & { uri: string })[];
  examined: number;
  isExhausted: boolean;
}

interface TopKOptions {
  candidates: Candidates;
  verification: Verification;
  k: number;
  /** So many of the first hits are passed on but not shown. */
  offset: number;
  sort: SortOrder;
  /** Whether to read a small remainder (`TAIL`) only to make the total exact. */
  wantsExactTotal: boolean;
  /**
   * Is told of each candidate in order, and ends the pass after it by returning true. What was read beyond it is dropped,
   * so the hits do not depend on the size of a page or a batch.
   */
  givesUp?(candidate: Candidate, isHit: boolean): boolean;
  /** Gets the top k in order. */
  onHit(file: RankedFile): Promise<void>;
  /** Called after each batch. */
  onProgress(): Promise<unknown> | undefined;
}

/** Verifies candidates in batches, best first, until none is competitive. */
export function collectTopK(options: TopKOptions): Promise<TopK> {
  return new TopKCollector(options).collect();
}

class TopKCollector {
  private readonly compare: ReturnType<typeof createComparator>;
  private readonly queue: CandidateQueue;
  private readonly underWay: { batch: Candidate[]; verdicts: Promise<(Verdict | undefined)[]> }[] = [];
  /** The best verified hits that have not been passed on, in order. */
  private readonly waiting: RankedFile[] = [];
  private readonly verified: TopK["verified"] = [];
  private passed = 0;
  private heldBytes = 0;
  private tailBytes = 0;

  constructor(private readonly options: TopKOptions) {
    this.compare = createComparator(options.sort);
    this.queue = new CandidateQueue(options.candidates);
  }

  async collect(): Promise<TopK> {
    const { underWay, queue } = this;
    for (;;) {
      while (underWay.length < this.options.verification.depth && (await this.peek()) && this.startBatch());
      const oldest = underWay.shift();
      if (!oldest || !this.addBatch(oldest.batch, await oldest.verdicts)) break;
      await this.passOn(underWay.at(0)?.batch[0] ?? (await this.peek()));
      await this.options.onProgress();
    }
    await this.passOn(undefined);
    return { verified: this.verified, examined: queue.taken, isExhausted: !(await this.peek()) };
  }

  private get missing(): number {
    return this.options.k - this.passed - this.waiting.length;
  }

  private peek(): Promise<Candidate | undefined> {
    const count = Math.min(BATCH.maxFiles, Math.max(MIN_FETCH_FILES, this.missing));
    return this.queue.peek(this.options.verification.isBulk ? BULK_BATCH.maxFiles : count);
  }

  /** Returns false if the next candidate is not worth reading. */
  private startBatch(): boolean {
    const { candidates, verification, wantsExactTotal, offset } = this.options;
    const { taken } = this.queue;
    const last = this.waiting.at(-1);
    const isTail = wantsExactTotal && candidates.count - taken <= TAIL.files;
    const shouldRead = (candidate: Candidate): boolean =>
      this.missing > 0 ||
      (last !== undefined && this.compare(candidate, last) < 0) ||
      (isTail && (this.tailBytes += candidate.size) <= TAIL.bytes);
    // Each batch may cost a round trip to jieba or a thread, so batches grow as the search goes on.
    const maxFiles = Math.max(BATCH.minFiles, this.missing, taken >> 1);
    const batch = this.queue.take(verification.isBulk ? BULK_BATCH : { ...BATCH, maxFiles }, shouldRead);
    if (batch.length === 0) return false;
    this.underWay.push({
      batch,
      verdicts: awaitLater(verification.verify(batch, Math.max(0, offset - taken))),
    });
    return true;
  }

  /** Returns false if the pass gives up. */
  private addBatch(batch: Candidate[], verdicts: (Verdict | undefined)[]): boolean {
    for (const [index, verdict] of verdicts.entries()) {
      if (verdict) this.add(batch[index], verdict);
      if (this.options.givesUp?.(batch[index], verdict !== undefined)) return false;
    }
    return true;
  }

  private add(candidate: Candidate, { factors, pieces, heldBytes }: Verdict): void {
    const { path, repo, size, modified, uri } = candidate;
    this.verified.push({ path, repo, size, modified, uri });
    const score = factors.reduce((product, { value }) => product * value, candidate.score);
    const file: RankedFile = { path, repo, size, modified, candidate, score, factors, heldBytes: 0 };
    if (this.heldBytes + heldBytes <= MAX_HELD_BYTES) {
      file.pieces = pieces;
      this.heldBytes += file.heldBytes = heldBytes;
    }
    const { waiting } = this;
    const place = findPartitionPoint(waiting, (other) => this.compare(other, file) <= 0);
    waiting.splice(place, 0, file);
    if (this.missing < 0) this.heldBytes -= waiting.pop()?.heldBytes ?? 0;
  }

  /** Passes on the hits that precede `bound`, the best candidate that is not verified yet. */
  private async passOn(bound: Candidate | undefined): Promise<void> {
    const { waiting, options } = this;
    const unsettled = bound ? waiting.findIndex((file) => this.compare(file, bound) > 0) : -1;
    for (const file of waiting.splice(0, unsettled < 0 ? waiting.length : unsettled)) {
      this.passed++;
      this.heldBytes -= file.heldBytes;
      await options.onHit(file);
    }
  }
}
