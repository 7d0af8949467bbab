// Large buffers that go back to the system at a known moment. A plain one waits for a garbage collection, which a
// thread that makes little other garbage is slow to run, and even then the allocator may keep its pages.

/** Below this size a mapping of its own costs more than the memory is worth. */
const MIN_RELEASABLE_BYTES = 1 << 20;

/** It has an ArrayBuffer of its own, which can be transferred to another thread. Its content is arbitrary. */
export function allocateReleasable(size: number): Buffer {
  return size < MIN_RELEASABLE_BYTES
    ? Buffer.allocUnsafeSlow(size)
    : Buffer.from(new ArrayBuffer(size, { maxByteLength: size }), 0, size);
}

/** Neither these bytes nor any view of them may be used afterwards. */
export function release({ buffer }: Uint8Array): void {
  if (buffer instanceof ArrayBuffer && buffer.resizable) buffer.resize(0);
}
