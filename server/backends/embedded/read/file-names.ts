// File names as the kernel matches them: in UTF-8, folded but for ASCII case, and each with a signature.
import type { DocSet, List, LookupKernel } from "../../../kernels/lookup";
import { fold, FULL_FOLDING } from "../../../text/fold";

const CASE_BIT = 0x20;
const BEYOND_ASCII = 1 << 31;

/** Each name is followed by a zero: no name has one, and no character folds to it. */
export function foldFileNames(paths: string[]): Buffer {
  const names = paths.map((path) => path.slice(path.lastIndexOf("/") + 1));
  return Buffer.from(fold([...names, ""].join("\0"), { ...FULL_FOLDING, keepAsciiCase: true }));
}

export function signFileNames(names: Buffer, count: number): Int32Array {
  const signatures = new Int32Array(count);
  for (let docId = 0, start = 0, end = 0; docId < count; docId++, start = ++end) {
    while (names[end] > 0) end++;
    signatures[docId] = computeSignature(names, start, end);
  }
  return signatures;
}

/** The documents of `among` whose names contain the text, each with the rank of its best match. */
export function matchFileNames(kernel: LookupKernel, text: string, among: DocSet): List {
  const folded = fold(text);
  const bytes = Buffer.from(folded);
  const pattern = kernel.writePattern(folded, false, false);
  return kernel.exports.matchFileNames(pattern, computeSignature(bytes, 0, bytes.length), among);
}

/** A Bloom filter of adjacent bytes. A name that contains a text has all the bits of the text's signature. */
function computeSignature(bytes: Uint8Array, start: number, end: number): number {
  let bits = 0;
  for (let at = start + 1; at < end; at++) {
    const pair = ((bytes[at - 1] | CASE_BIT) << 8) | bytes[at] | CASE_BIT;
    bits |= 1 << ((Math.imul(pair, 0x9e3779b1) >>> 16) % 31);
    if (bytes[at] > 0x7f) bits |= BEYOND_ASCII;
  }
  return bits;
}
