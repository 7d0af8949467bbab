import type { SortOrder } from "../../../shared/search";
import type { Candidate, Candidates } from "../../backends/backend";
import type { FacetCounts } from "../../query/facets";
import { createComparator } from "../../query/order";

/** Runs a call to the cluster. If the search can continue without the cluster, a failure becomes a notice. */
export type Attempt = <Result>(call: () => Promise<Result>) => Promise<Outcome<Result>>;
export type Outcome<Result> = { result: Result } | { notice: string };

/** Merges the local and cluster candidates into one ordered stream, which survives a failure of the cluster. */
export class FederatedCandidates implements Candidates {
  private readonly compare: ReturnType<typeof createComparator>;
  private readonly sources: CandidateQueue[];
  private readonly parts: Candidates[];
  private failure?: string;

  /** `remote` is a notice if the cluster has already failed. */
  constructor(
    private readonly local: Candidates,
    private readonly remote: Candidates | string,
    sort: SortOrder,
    private readonly attempt: Attempt,
  ) {
    this.compare = createComparator(sort);
    this.sources = [new CandidateQueue((count) => local.next(count))];
    this.parts = [local];
    if (typeof remote === "string") this.failure = remote;
    else {
      this.sources.push(
        new CandidateQueue(async (count) => (await this.fromRemote(() => remote.next(count))) ?? []),
      );
      this.parts.push(remote);
    }
  }

  get count(): number {
    return this.parts.reduce((sum, { count }) => sum + count, 0);
  }

  get certain(): boolean {
    return this.parts.every(({ certain }) => certain);
  }

  get complete(): boolean {
    return this.failure === undefined && this.parts.every(({ complete }) => complete);
  }

  get notices(): string[] {
    return this.parts.flatMap(({ notices }) => notices).concat(this.failure ?? []);
  }

  get blindSpot(): string | undefined {
    return this.parts.find(({ blindSpot }) => blindSpot)?.blindSpot;
  }

  async next(count: number): Promise<Candidate[]> {
    await Promise.all(this.sources.map((source) => source.fill(count)));
    const waiting = this.sources.filter(({ queue }) => queue.length > 0);
    const merged: Candidate[] = [];
    // Stop when a queue empties: its next batch may sort before everything in the other queue.
    while (merged.length < count && waiting.length > 0 && waiting.every(({ queue }) => queue.length > 0)) {
      const first = waiting.reduce((best, source) =>
        this.compare(source.queue[0], best.queue[0]) < 0 ? source : best,
      );
      merged.push(...first.queue.splice(0, 1));
    }
    return merged;
  }

  async countFacets(): Promise<FacetCounts> {
    const { remote } = this;
    const facets = await this.local.countFacets();
    const remoteFacets =
      typeof remote === "string" ? undefined : await this.fromRemote(() => remote.countFacets());
    for (const facet of Object.keys(facets) as (keyof FacetCounts)[]) {
      for (const [value, count] of remoteFacets?.[facet] ?? [])
        facets[facet].set(value, (facets[facet].get(value) ?? 0) + count);
    }
    return facets;
  }

  close(): void {
    for (const part of this.parts) part.close();
  }

  private async fromRemote<Result>(call: () => Promise<Result>): Promise<Result | undefined> {
    if (this.failure !== undefined) return undefined;
    const outcome = await this.attempt(call);
    if ("result" in outcome) return outcome.result;
    this.failure = outcome.notice;
    return undefined;
  }
}

/** Buffers one batch of a source of candidates. */
class CandidateQueue {
  queue: Candidate[] = [];
  private ended = false;

  constructor(private readonly next: (count: number) => Promise<Candidate[]>) {}

  async fill(count: number): Promise<void> {
    if (this.queue.length > 0 || this.ended) return;
    this.queue = await this.next(count);
    this.ended = this.queue.length === 0;
  }
}
