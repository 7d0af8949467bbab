/** Stands for the whole tree. No absolute path is empty. */
export const WHOLE_TREE = "";

/** A path that keeps changing gets at most one part in so many of the time. */
const THROTTLE_FACTOR = 5;
/** Debt that is let pass, so that a few saves in a row are never held up. */
const BURST_ALLOWANCE_MS = 2000;
const MIN_COST_MS = 5;
const MAX_DEBT_MS = 30_000;
/** Past this many paths, one crawl takes less time and memory. */
const MAX_PATHS = 10_000;

/** The paths to look at, and when. A path that has cost much lately waits its turn, but is never dropped. */
export class PendingPaths {
  /** When each path was asked for. */
  private readonly requestedAt = new Map<string, number>();
  private readonly urgent = new Set<string>();
  /** When each path will have paid for the time spent on it. */
  private readonly debtEndsAt = new Map<string, number>();
  /** When events were last lost, until the crawl that makes up for them is taken. */
  private eventsLostAt?: number;
  /** How long the last crawl of the whole tree took. */
  private crawlMs = 0;
  private waiter?: { at: number; timer?: NodeJS.Timeout; wake: () => void };

  get hasUrgent(): boolean {
    return this.urgent.size > 0;
  }

  /** Anything may have changed unheard. */
  get hasLostEvents(): boolean {
    return this.eventsLostAt !== undefined;
  }

  add(path: string, delayMs: number): void {
    const key = this.requestedAt.size < MAX_PATHS ? path : WHOLE_TREE;
    this.requestedAt.set(key, Math.min(this.requestedAt.get(key) ?? Infinity, performance.now() + delayMs));
    this.wakeBy(this.dueTime(key));
  }

  /** Due at once, whatever it has cost. */
  addUrgent(path: string): void {
    this.urgent.add(path);
    this.waiter?.wake();
  }

  /**
   * Events were lost, so the whole tree is due. While losses go on, as under a build, it takes its turn like any
   * path. Once there has been none for as long as a crawl takes, it is due whatever it has cost.
   */
  noteLostEvents(): void {
    this.eventsLostAt = performance.now();
    this.add(WHOLE_TREE, 0);
    this.waiter?.wake();
  }

  charge(path: string, costMs: number): void {
    const now = performance.now();
    if (path === WHOLE_TREE) this.crawlMs = costMs;
    const debt =
      Math.max((this.debtEndsAt.get(path) ?? 0) - now, 0) + Math.max(costMs, MIN_COST_MS) * THROTTLE_FACTOR;
    this.debtEndsAt.set(path, now + Math.min(debt, MAX_DEBT_MS));
  }

  /** Removes and returns what is due. */
  takeDue(): Set<string> {
    const now = performance.now();
    const due = new Set(this.urgent);
    this.urgent.clear();
    for (const path of this.requestedAt.keys()) if (this.dueTime(path) <= now) due.add(path);
    if (due.has(WHOLE_TREE)) {
      this.requestedAt.clear();
      this.eventsLostAt = undefined;
    }
    for (const path of due) this.requestedAt.delete(path);
    for (const [path, at] of this.debtEndsAt) if (at <= now) this.debtEndsAt.delete(path);
    return due;
  }

  /** Resolves when something may be due. With nothing waiting, no timer runs. */
  async wait(): Promise<void> {
    if (this.hasUrgent) return;
    await new Promise<void>((wake) => {
      this.waiter = { at: Infinity, wake };
      for (const path of this.requestedAt.keys()) this.wakeBy(this.dueTime(path));
    });
    clearTimeout(this.waiter?.timer);
    this.waiter = undefined;
  }

  private dueTime(path: string): number {
    const throttledUntil = (this.debtEndsAt.get(path) ?? -Infinity) - BURST_ALLOWANCE_MS;
    const quietAt =
      path === WHOLE_TREE && this.eventsLostAt !== undefined ? this.eventsLostAt + this.crawlMs : Infinity;
    return Math.max(this.requestedAt.get(path) ?? Infinity, Math.min(throttledUntil, quietAt));
  }

  private wakeBy(at: number): void {
    const { waiter } = this;
    if (!waiter || at >= waiter.at) return;
    clearTimeout(waiter.timer);
    waiter.at = at;
    waiter.timer = setTimeout(waiter.wake, Math.min(Math.ceil(at - performance.now()), 2 ** 31 - 1));
  }
}
