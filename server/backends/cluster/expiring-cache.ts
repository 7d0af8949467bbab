const FRESH_MILLISECONDS = 30_000;

/** An answer of the cluster that seldom changes, and is not worth a request at each keystroke. */
export class ExpiringCache<Value> {
  private kept?: { value: Value; until: number };

  async get(fetch: () => Promise<Value>): Promise<Value> {
    if (!this.kept || performance.now() > this.kept.until) {
      this.kept = { value: await fetch(), until: performance.now() + FRESH_MILLISECONDS };
    }
    return this.kept.value;
  }
}
