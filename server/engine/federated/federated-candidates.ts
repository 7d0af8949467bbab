import type { SortOrder } from "../../../shared/search";
import type { Candidate, Candidates, FacetCounts } from "../../backends/backend";
import { createComparator } from "../../backends/order";

/** Runs a call to the cluster. If the search can go on without it, a failure gives a notice in place of an answer. */
export type Attempt = <Result>(call: () => Promise<Result>) => Promise<Outcome<Result>>;
export type Outcome<Result> = { result: Result } | { notice: string };

/** Local files and the cluster's, as one ordered stream that outlives a failure of the cluster. */
export class FederatedCandidates implements Candidates {
  private readonly order: ReturnType<typeof createComparator>;
  private readonly sides: Side[];
  private readonly parts: Candidates[];
  private failure?: string;

  /** `remote` is a notice where the cluster has failed already. */
  constructor(
    private readonly local: Candidates,
    private readonly remote: Candidates | string,
    sort: SortOrder,
    private readonly attempt: Attempt,
  ) {
    this.order = createComparator(sort);
    this.sides = [new Side((count) => local.next(count))];
    this.parts = [local];
    if (typeof remote === "string") this.failure = remote;
    else {
      this.sides.push(new Side(async (count) => (await this.fromRemote(() => remote.next(count))) ?? []));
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

  async next(count: number): Promise<Candidate[]> {
    await Promise.all(this.sides.map((side) => side.fill(count)));
    const waiting = this.sides.filter(({ queue }) => queue.length > 0);
    const merged: Candidate[] = [];
    // Once a side runs dry, what it would give next may come before all of the other's.
    while (merged.length < count && waiting.length > 0 && waiting.every(({ queue }) => queue.length > 0)) {
      const first = waiting.reduce((best, side) =>
        this.order(side.queue[0], best.queue[0]) < 0 ? side : best,
      );
      merged.push(...first.queue.splice(0, 1));
    }
    return merged;
  }

  async countFacets(): Promise<FacetCounts> {
    const { remote } = this;
    const tally = await this.local.countFacets();
    const more = typeof remote === "string" ? undefined : await this.fromRemote(() => remote.countFacets());
    for (const facet of Object.keys(tally) as (keyof FacetCounts)[]) {
      for (const [value, count] of more?.[facet] ?? [])
        tally[facet].set(value, (tally[facet].get(value) ?? 0) + count);
    }
    return tally;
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

class Side {
  queue: Candidate[] = [];
  private ended = false;

  constructor(private readonly next: (count: number) => Promise<Candidate[]>) {}

  async fill(count: number): Promise<void> {
    if (this.queue.length > 0 || this.ended) return;
    this.queue = await this.next(count);
    this.ended = this.queue.length === 0;
  }
}
