const TIME_TO_LIVE_MS = 30_000;

/** Caches one value with a time to live, for responses that change too seldom to request at every keystroke. */
export class ExpiringCache<Value> {
  private entry?: { value: Value; expiresAt: number };

  async get(fetch: () => Promise<Value>): Promise<Value> {
    if (!this.entry || performance.now() > this.entry.expiresAt) {
      this.entry = { value: await fetch(), expiresAt: performance.now() + TIME_TO_LIVE_MS };
    }
    return this.entry.value;
  }
}
