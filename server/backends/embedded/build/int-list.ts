/** Returns `array`, or a zero-padded larger copy, with room for `length` values. */
export function ensureCapacity(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}

/** A growable array of 32-bit integers. Only the first `length` of `values` are in use. */
export class IntList {
  values: Int32Array = new Int32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.values = ensureCapacity(this.values, this.length + 1);
    this.values[this.length++] = value;
  }
}
