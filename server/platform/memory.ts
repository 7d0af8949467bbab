// Collects garbage sooner than V8 would.
import v8 from "node:v8";

/** An idle thread collects garbage only if its memory has grown by this much since the last collection. */
const MIN_GROWTH_BYTES = 6 << 20;

/** Returns a function to call on any activity. Garbage is collected after `milliseconds` without a call. */
export function createIdleCollector(milliseconds: number): () => void {
  let usedAfterLast = usedBytes();
  const timer = setTimeout(() => {
    if (usedBytes() - usedAfterLast < MIN_GROWTH_BYTES) return;
    const recordUsage = (): number => (usedAfterLast = usedBytes());
    collectGarbage().then(recordUsage, recordUsage);
  }, milliseconds).unref();
  return () => void timer.refresh();
}

/**
 * Collects this thread's garbage and shrinks its heap. V8 lets tens of megabytes of dead buffers accumulate
 * before it does so itself. Only the inspector can request this; an in-process session opens no port.
 */
async function collectGarbage(): Promise<void> {
  if (!process.features.inspector) return;
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  try {
    await session.post("HeapProfiler.collectGarbage");
  } finally {
    // Deferred, because the collection's callback is still using the session.
    setImmediate(() => session.disconnect());
  }
}

function usedBytes(): number {
  const { total_physical_size, external_memory } = v8.getHeapStatistics();
  return total_physical_size + external_memory;
}
