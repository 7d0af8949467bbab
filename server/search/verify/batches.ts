import type { Candidate, Candidates } from "../../backends/backend";

/** A few milliseconds of a thread's time: enough to outweigh its messages, and little for a keystroke to wait behind. */
export const BULK_BATCH = { maxFiles: 256, maxBytes: 6 << 20 };

/** Cuts a backend's candidates into batches, in order. */
export class CandidateQueue {
  /** How many have been taken. */
  taken = 0;
  private queue: Candidate[] = [];

  constructor(private readonly candidates: Candidates) {}

  /** The next candidate, without taking it. If none is at hand, `count` are fetched. */
  async peek(count: number): Promise<Candidate | undefined> {
    if (this.queue.length === 0) this.queue = await this.candidates.next(count);
    return this.queue.at(0);
  }

  /** Takes from those at hand, up to the first that is not wanted. */
  take(
    { maxFiles, maxBytes }: typeof BULK_BATCH,
    isWanted: (candidate: Candidate) => boolean = () => true,
  ): Candidate[] {
    const { queue } = this;
    let count = 0;
    for (
      let bytes = 0;
      count < Math.min(maxFiles, queue.length) && bytes < maxBytes && isWanted(queue[count]);
      count++
    )
      bytes += queue[count].size;
    this.taken += count;
    return queue.splice(0, count);
  }
}

/** Marks a batch's failure as handled. It is met when the batch's turn comes, unless the search has ended before. */
export function awaitLater<Result>(work: Promise<Result>): Promise<Result> {
  work.catch(() => undefined);
  return work;
}
