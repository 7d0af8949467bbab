// Keeps resident memory low, in two ways.
//
// Large buffers bypass malloc. Once glibc has freed one large block, each of its threads permanently keeps up
// to twice that size of free memory: a third of a small workspace's footprint. A WebAssembly memory is the
// only ordinary buffer whose pages come directly from the system and go back to it, so large buffers are
// allocated as one.
//
// Garbage is collected sooner than V8 would: see `addGcPressure` and `createIdleCollector`.
import fs from "node:fs";
import v8 from "node:v8";

declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: boolean }) => { buffer: ArrayBufferLike };
};

/** Buffers larger than this bypass malloc. */
export const LARGE_BYTES = 1 << 18;
const PAGE_BYTES = 1 << 16;
/** An idle thread collects garbage only if its memory has grown by this much since the last collection. */
const MIN_GROWTH_BYTES = 6 << 20;

let usesWasmMemory = hasUnlimitedAddressSpace();

export function zeroedBytes(size: number): Buffer {
  return Buffer.from(allocatePages(size, false) ?? new ArrayBuffer(size), 0, size);
}

export function zeroedInts(length: number): Int32Array {
  const pages = allocatePages(Int32Array.BYTES_PER_ELEMENT * length, false);
  // A new page that is read before it is written faults twice, and the second fault stalls every thread.
  return pages ? new Int32Array(pages, 0, length).fill(0) : new Int32Array(length);
}

/** Zeroed bytes that other threads can read without a copy. */
export function sharedBytes(size: number): Buffer {
  return Buffer.from(allocatePages(size, true) ?? new SharedArrayBuffer(size), 0, size);
}

function allocatePages(size: number, shared: boolean): ArrayBufferLike | undefined {
  if (size <= LARGE_BYTES || !usesWasmMemory) return undefined;
  const pages = Math.ceil(size / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared }).buffer;
  } catch {
    // V8 runs several collections before it fails an allocation, so do not try again.
    usesWasmMemory = false;
    return undefined;
  }
}

/**
 * Each WebAssembly memory reserves 10 GB of address space. Electron confines those to its sandbox, and has
 * its own malloc.
 */
function hasUnlimitedAddressSpace(): boolean {
  if (process.platform !== "linux" || process.arch !== "x64" || process.versions.electron) return false;
  try {
    return /^Max address space +unlimited/m.test(fs.readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

const ballast = new WeakMap<ArrayBufferLike, Buffer>();

/**
 * V8 does not count shared memory when it decides to collect, so a thread that allocates little else would keep every
 * version of a growing log. A plain buffer of the same size and lifetime is counted, and costs nothing while untouched.
 */
export function addGcPressure(shared: Uint8Array): Uint8Array {
  ballast.set(shared.buffer, zeroedBytes(shared.length));
  return shared;
}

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
