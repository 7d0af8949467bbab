/** Stands for the whole tree. No absolute path is empty. */
export const EVERYTHING = "";

/** A path that keeps changing gets at most one part in so many of the time. */
const TIME_SHARE = 5;
/** Debt that is let pass, so that a few saves in a row are never held up. */
const ALLOWANCE_MS = 2000;
const MIN_COST_MS = 5;
const MAX_DEBT_MS = 30_000;
/** Past this many paths, one crawl takes less time and memory. */
const MAX_PATHS = 10_000;

/** The paths to look at, and when. A path that has cost much lately waits its turn, but is never dropped. */
export class Agenda {
  /** When each path was asked for. */
  private readonly waiting = new Map<string, number>();
  private readonly urgent = new Set<string>();
  /** When each path will have paid for the time spent on it. */
  private readonly paidAt = new Map<string, number>();
  /** When events were last lost, until the crawl that makes up for them is taken. */
  private lostAt?: number;
  /** How long the last crawl of the whole tree took. */
  private crawlMs = 0;
  private alarm?: { at: number; timer?: NodeJS.Timeout; ring: () => void };

  get hasUrgent(): boolean {
    return this.urgent.size > 0;
  }

  /** Anything may have changed unheard. */
  get hasLoss(): boolean {
    return this.lostAt !== undefined;
  }

  add(path: string, delayMs: number): void {
    const key = this.waiting.size < MAX_PATHS ? path : EVERYTHING;
    this.waiting.set(key, Math.min(this.waiting.get(key) ?? Infinity, performance.now() + delayMs));
    this.wakeBy(this.dueTime(key));
  }

  /** Due at once, whatever it has cost. */
  addUrgent(path: string): void {
    this.urgent.add(path);
    this.alarm?.ring();
  }

  /**
   * Events were lost, so the whole tree is due. While losses go on, as under a build, it takes its turn like any
   * path. Once there has been none for as long as a crawl takes, it is due whatever it has cost.
   */
  addLoss(): void {
    this.lostAt = performance.now();
    this.add(EVERYTHING, 0);
    this.alarm?.ring();
  }

  charge(path: string, costMs: number): void {
    const now = performance.now();
    if (path === EVERYTHING) this.crawlMs = costMs;
    const debt = Math.max((this.paidAt.get(path) ?? 0) - now, 0) + Math.max(costMs, MIN_COST_MS) * TIME_SHARE;
    this.paidAt.set(path, now + Math.min(debt, MAX_DEBT_MS));
  }

  /** Removes and returns what is due. */
  take(): Set<string> {
    const now = performance.now();
    const due = new Set(this.urgent);
    this.urgent.clear();
    for (const path of this.waiting.keys()) if (this.dueTime(path) <= now) due.add(path);
    if (due.has(EVERYTHING)) {
      this.waiting.clear();
      this.lostAt = undefined;
    }
    for (const path of due) this.waiting.delete(path);
    for (const [path, at] of this.paidAt) if (at <= now) this.paidAt.delete(path);
    return due;
  }

  /** Resolves when something may be due. With nothing waiting, no timer runs. */
  async wait(): Promise<void> {
    if (this.hasUrgent) return;
    await new Promise<void>((ring) => {
      this.alarm = { at: Infinity, ring };
      for (const path of this.waiting.keys()) this.wakeBy(this.dueTime(path));
    });
    clearTimeout(this.alarm?.timer);
    this.alarm = undefined;
  }

  private dueTime(path: string): number {
    const turn = (this.paidAt.get(path) ?? -Infinity) - ALLOWANCE_MS;
    const calm = path === EVERYTHING && this.lostAt !== undefined ? this.lostAt + this.crawlMs : Infinity;
    return Math.max(this.waiting.get(path) ?? Infinity, Math.min(turn, calm));
  }

  private wakeBy(at: number): void {
    const { alarm } = this;
    if (!alarm || at >= alarm.at) return;
    clearTimeout(alarm.timer);
    alarm.at = at;
    alarm.timer = setTimeout(alarm.ring, Math.min(Math.ceil(at - performance.now()), 2 ** 31 - 1));
  }
}
