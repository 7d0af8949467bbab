/** Walks the history as a shell does: going down past the newest entry brings back what was being typed. */
export class HistoryCursor {
  /** Newest first. */
  queries: string[] = [];
  /** The draft and then the history, as they stood when the walk began. */
  private entries?: string[];
  private index = 0;

  reset(): void {
    this.entries = undefined;
    this.index = 0;
  }

  move(steps: 1 | -1, current: string): string {
    this.entries ??= [current, ...this.queries.filter((query) => query !== current)];
    this.index = Math.min(Math.max(this.index + steps, 0), this.entries.length - 1);
    return this.entries[this.index];
  }
}
