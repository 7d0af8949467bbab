// Large buffers whose pages come straight from the system, and go back to it. Once glibc has freed one large block of
// its own, each of its threads keeps up to twice that size of free memory for good: a third of a small workspace's
// footprint. A WebAssembly memory is the one kind of ordinary buffer that malloc has no part in.
import fs from "node:fs";
import v8 from "node:v8";

declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: boolean }) => { buffer: ArrayBufferLike };
};

export const LARGE_BYTES = 1 << 18;
const PAGE_BYTES = 1 << 16;

let usesWasmMemory = hasUnlimitedAddressSpace();

/** Each memory reserves 10 GB of addresses. Electron confines those to its sandbox, and has a malloc of its own. */
function hasUnlimitedAddressSpace(): boolean {
  if (process.platform !== "linux" || process.arch !== "x64" || process.versions.electron) return false;
  try {
    return /^Max address space +unlimited/m.test(fs.readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

function allocatePages(size: number, shared: boolean): ArrayBufferLike | undefined {
  if (size <= LARGE_BYTES || !usesWasmMemory) return undefined;
  const pages = Math.ceil(size / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared }).buffer;
  } catch {
    // A refusal comes only after several collections, so one is enough.
    usesWasmMemory = false;
    return undefined;
  }
}

export function zeroedBytes(size: number): Buffer {
  return Buffer.from(allocatePages(size, false) ?? new ArrayBuffer(size), 0, size);
}

export function zeroedInts(length: number): Int32Array {
  const pages = allocatePages(Int32Array.BYTES_PER_ELEMENT * length, false);
  // A new page that is read before it is written faults twice, and the second time holds up every thread.
  return pages ? new Int32Array(pages, 0, length).fill(0) : new Int32Array(length);
}

/** Zeroed bytes that other threads can read without a copy. */
export function sharedBytes(size: number): Buffer {
  return Buffer.from(allocatePages(size, true) ?? new SharedArrayBuffer(size), 0, size);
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

const MIN_GROWTH_BYTES = 6 << 20;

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

function usedBytes(): number {
  const { total_physical_size, external_memory } = v8.getHeapStatistics();
  return total_physical_size + external_memory;
}

/** Returns a function to call at each piece of work: garbage is collected once no more has followed for so long. */
export function createIdleCollector(milliseconds: number): () => void {
  let usedAfterLast = usedBytes();
  const timer = setTimeout(() => {
    if (usedBytes() - usedAfterLast < MIN_GROWTH_BYTES) return;
    const recordUsage = (): number => (usedAfterLast = usedBytes());
    collectGarbage().then(recordUsage, recordUsage);
  }, milliseconds).unref();
  return () => void timer.refresh();
}
