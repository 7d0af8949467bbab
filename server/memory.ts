// Large buffers whose pages come straight from the system, and go back to it. Once glibc has freed one large block of
// its own, each of its threads keeps up to twice that size of free memory for good: a third of a small workspace's
// footprint. A WebAssembly memory is the one kind of ordinary buffer that malloc has no part in.
import fs from "node:fs";

declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: boolean }) => { buffer: ArrayBufferLike };
};

export const LARGE_BYTES = 1 << 18;
const PAGE_BYTES = 1 << 16;

let takesPages = hasAddressesToSpare();

/** Each memory reserves 10 GB of addresses. Electron confines those to its sandbox, and has a malloc of its own. */
function hasAddressesToSpare(): boolean {
  if (process.platform !== "linux" || process.arch !== "x64" || process.versions.electron) return false;
  try {
    return /^Max address space +unlimited/m.test(fs.readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

function systemPages(size: number, shared: boolean): ArrayBufferLike | undefined {
  if (size <= LARGE_BYTES || !takesPages) return undefined;
  const pages = Math.ceil(size / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared }).buffer;
  } catch {
    // A refusal comes only after several collections, so one is enough.
    takesPages = false;
    return undefined;
  }
}

export function zeroedBytes(size: number): Buffer {
  return Buffer.from(systemPages(size, false) ?? new ArrayBuffer(size), 0, size);
}

export function zeroedInts(length: number): Int32Array {
  const pages = systemPages(Int32Array.BYTES_PER_ELEMENT * length, false);
  // A new page that is read before it is written faults twice, and the second time holds up every thread.
  return pages ? new Int32Array(pages, 0, length).fill(0) : new Int32Array(length);
}

/** Zeroed bytes that other threads can read without a copy. */
export function sharedBytes(size: number): Buffer {
  return Buffer.from(systemPages(size, true) ?? new SharedArrayBuffer(size), 0, size);
}

const weights = new WeakMap<ArrayBufferLike, Buffer>();

/**
 * V8 does not count shared memory when it decides to collect, so a thread that allocates little else would keep every
 * version of a growing log. A plain buffer of the same size and lifetime is counted, and costs nothing while untouched.
 */
export function weighed(shared: Uint8Array): Uint8Array {
  weights.set(shared.buffer, zeroedBytes(shared.length));
  return shared;
}
