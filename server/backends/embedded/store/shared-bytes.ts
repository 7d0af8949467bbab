/** A copy that other threads can read without copying it again. */
export function sharedCopyOf(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return weighed(copy);
}

/**
 * V8 does not count shared memory when it decides to collect, so a thread that allocates little else would keep every
 * version of a growing log. A plain buffer of the same size and lifetime is counted, and costs nothing while untouched.
 */
export function weighed(shared: Uint8Array): Uint8Array {
  if (shared.buffer instanceof SharedArrayBuffer)
    Object.assign(shared.buffer, { weight: Buffer.allocUnsafeSlow(shared.length) });
  return shared;
}
