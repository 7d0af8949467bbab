/** Steps through the history like a shell: moving down past the newest entry restores the draft. */
export class HistoryCursor {
  /** Newest first. */
  queries: string[] = [];
  /** The draft followed by the history, captured on the first move. */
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
