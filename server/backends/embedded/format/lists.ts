// The two kinds of stored list, both ascending and delta-encoded.
//   block list    per block: varint gap
//   posting list  per document: varint (doc id gap << 2 | n). If n < 3, the term frequency (tf) is n + 1 and the
//                 term is not prominent. If n = 3, the low byte of the posting follows.
// In memory a posting is one integer: docId << 8 | tf << 1 | prominent.
// kernels/assembly/invert/lists.ts writes them.
import type { ByteReader } from "./bytes";

const MAX_TF = 127;
const LONG_FORM = 3;

export const postingDocId = (posting: number): number => posting >> 8;
export const postingTf = (posting: number): number => (posting >> 1) & MAX_TF;
export const prominentBit = (posting: number): number => posting & 1;

/** Decodes the posting after `previous`. Pass 0 at the start of a list. */
export function nextPosting(list: ByteReader, previous: number): number {
  const code = list.varint();
  const form = code & 3;
  return ((postingDocId(previous) + (code >> 2)) << 8) | (form === LONG_FORM ? list.byte() : (form + 1) << 1);
}
