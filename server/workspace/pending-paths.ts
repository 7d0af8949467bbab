// The paths that are waiting to be crawled, and when each is due. A path that changes constantly, such as a
// growing log, is throttled: the time spent on it is charged as debt, and it is not due until most of that
// debt has run out. A path may be delayed, but is never dropped.

/** The key for a crawl of the whole tree. It cannot collide with an absolute path, which is never empty. */
export const WHOLE_TREE = "";

/** Each millisecond spent on a path adds this much debt, so the path gets at most a fifth of the time. */
const THROTTLE_FACTOR = 5;
/** Debt up to this amount causes no delay, so a few saves in a row are never held up. */
const BURST_ALLOWANCE_MS = 2000;
const MIN_COST_MS = 5;
const MAX_DEBT_MS = 30_000;
/** With more pending paths than this, one full crawl takes less time and memory. */
const MAX_PATHS = 10_000;

export class PendingPaths {
  /** The earliest time for which each path was requested. */
  private readonly requestedAt = new Map<string, number>();
  private readonly urgent = new Set<string>();
  /** When each path's debt runs out. */
  private readonly debtEndsAt = new Map<string, number>();
  /** When events were last lost. Cleared when the full crawl that makes up for them starts. */
  private eventsLostAt?: number;
  /** How long the last crawl of the whole tree took. */
  private crawlMs = 0;
  private waiter?: { at: number; timer?: NodeJS.Timeout; wake: () => void };

  get hasUrgent(): boolean {
    return this.urgent.size > 0;
  }

  /** Whether events were lost, so that any path may have changed unnoticed. */
  get hasLostEvents(): boolean {
    return this.eventsLostAt !== undefined;
  }

  add(path: string, delayMs: number): void {
    const key = this.requestedAt.size < MAX_PATHS ? path : WHOLE_TREE;
    this.requestedAt.set(key, Math.min(this.requestedAt.get(key) ?? Infinity, performance.now() + delayMs));
    this.wakeBy(this.dueTime(key));
  }

  /** Makes a path due at once, regardless of its debt. */
  addUrgent(path: string): void {
    this.urgent.add(path);
    this.wake();
  }

  /**
   * Requests a full crawl. While events keep getting lost, as during a build, it is throttled like any path.
   * Once none has been lost for as long as a crawl takes, it is due regardless of its debt.
   */
  noteLostEvents(): void {
    this.eventsLostAt = performance.now();
    this.add(WHOLE_TREE, 0);
    this.wake();
  }

  charge(path: string, costMs: number): void {
    const now = performance.now();
    if (path === WHOLE_TREE) this.crawlMs = costMs;
    const debt =
      Math.max((this.debtEndsAt.get(path) ?? 0) - now, 0) + Math.max(costMs, MIN_COST_MS) * THROTTLE_FACTOR;
    this.debtEndsAt.set(path, now + Math.min(debt, MAX_DEBT_MS));
  }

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

  /** Takes every path, whether or not it is due. */
  takeAll(): Set<string> {
    for (const path of this.requestedAt.keys()) this.urgent.add(path);
    return this.takeDue();
  }

  /** Ends the current `wait`, if any. */
  wake(): void {
    this.waiter?.wake();
  }

  /** Resolves when a path may be due. No timer runs while nothing is pending. */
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
