/** Walks the history as a shell does: going down past the newest entry brings back what was being typed. */
export class HistoryCursor {
  /** Newest first. */
  queries: string[] = [];
  /** The draft and then the history, as they stood when the walk began. */
  private walk?: string[];
  private at = 0;

  reset(): void {
    this.walk = undefined;
    this.at = 0;
  }

  move(steps: 1 | -1, current: string): string {
    this.walk ??= [current, ...this.queries.filter((query) => query !== current)];
    this.at = Math.min(Math.max(this.at + steps, 0), this.walk.length - 1);
    return this.walk[this.at];
  }
}
