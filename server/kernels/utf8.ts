import { getTextKernel, WINDOW_UNITS } from "./text-kernel";

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** The UTF-16 units of valid UTF-8. Node's own decoders take several times as long. */
export function decodeUtf8(bytes: Buffer): Uint16Array {
  const { exports, input, output, units, bytes: memory } = getTextKernel();
  let decoded: Uint16Array | undefined;
  let length = 0;
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    to = Math.min(bytes.length, from + WINDOW_UNITS);
    while (to < bytes.length && isContinuation(bytes[to])) to--;
    const count = exports.decodeUtf8(input, bytes.copy(memory, input, from, to), output);
    const piece = units.subarray(output >> 1, (output >> 1) + count);
    if (to - from === bytes.length) return piece.slice();
    // No byte makes more than one unit. The pages that stay unwritten cost no memory.
    (decoded ??= new Uint16Array(bytes.length)).set(piece, length);
    length += count;
  }
  return decoded?.subarray(0, length) ?? new Uint16Array(0);
}
