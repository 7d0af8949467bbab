const MAX_KEPT_BYTES = 2 << 20;

/**
 * Holds working memory from one job for the next on its thread, since fresh memory costs a page fault per 4 KB. More
 * than a small job needs is held only until the next garbage collection.
 */
export class Spare<Memory extends { byteLength: number }> {
  private held?: { deref(): Memory | undefined };

  take(): Memory | undefined {
    const memory = this.held?.deref();
    this.held = undefined;
    return memory;
  }

  put(memory: Memory): void {
    this.held = memory.byteLength > MAX_KEPT_BYTES ? new WeakRef(memory) : { deref: () => memory };
  }
}
