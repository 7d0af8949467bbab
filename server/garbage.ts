import v8 from "node:v8";

const WORTH_COLLECTING_BYTES = 6 << 20;

/**
 * Collects this thread's garbage and shrinks its heap. V8 lets tens of megabytes of dead buffers lie before it does so
 * itself. Only the inspector can ask for it; a session within the process opens no port.
 */
async function collectGarbage(): Promise<void> {
  if (!process.features.inspector) return;
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  try {
    await session.post("HeapProfiler.collectGarbage");
  } finally {
    // Not from within the callback of the collection, which still uses the session.
    setImmediate(() => session.disconnect());
  }
}

function heldBytes(): number {
  const { total_physical_size, external_memory } = v8.getHeapStatistics();
  return total_physical_size + external_memory;
}

/** Returns a function to call at each piece of work: garbage is collected once no more has followed for so long. */
export function collectorWhenQuiet(milliseconds: number): () => void {
  let heldAfterLast = heldBytes();
  const timer = setTimeout(() => {
    if (heldBytes() - heldAfterLast < WORTH_COLLECTING_BYTES) return;
    const note = (): number => (heldAfterLast = heldBytes());
    collectGarbage().then(note, note);
  }, milliseconds).unref();
  return () => void timer.refresh();
}
