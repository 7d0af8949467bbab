// The two kinds of stored list, both ascending and delta-encoded.
//   block list    per block: varint gap
//   posting list  per document: varint (doc id gap << 2 | n). If n < 3, the term frequency (tf) is n + 1 and the
//                 term is not prominent. If n = 3, the low byte of the posting follows.
// In memory a posting is one integer: docId << 8 | tf << 1 | prominent.
import type { ByteReader, ByteWriter } from "./bytes";

const MAX_TF = 127;
export const LONG_FORM = 3;

/** Many lists in one array: list `n` runs from `starts[n]` to `starts[n + 1]`. */
export interface PackedLists {
  starts: Int32Array;
  values: Int32Array;
}

export function packPosting(docId: number, tf: number, prominent: number): number {
  return (docId << 8) | (Math.min(tf, MAX_TF) << 1) | prominent;
}

export const postingDocId = (posting: number): number => posting >> 8;
export const postingTf = (posting: number): number => (posting >> 1) & MAX_TF;
export const prominentBit = (posting: number): number => posting & 1;

/** Returns the bytes written. */
export function writePostings(out: ByteWriter, { starts, values }: PackedLists, list: number): number {
  const before = out.length;
  let previous = 0;
  for (let at = starts[list], end = starts[list + 1]; at < end; at++) {
    const posting = values[at];
    const gap = postingDocId(posting) - previous;
    previous += gap;
    if (postingTf(posting) <= LONG_FORM && !prominentBit(posting))
      out.varint((gap << 2) | (postingTf(posting) - 1));
    else {
      out.varint((gap << 2) | LONG_FORM);
      out.byte(posting);
    }
  }
  return out.length - before;
}

/** Decodes the posting after `previous`. Pass 0 at the start of a list. */
export function nextPosting(list: ByteReader, previous: number): number {
  const code = list.varint();
  const form = code & 3;
  return ((postingDocId(previous) + (code >> 2)) << 8) | (form === LONG_FORM ? list.byte() : (form + 1) << 1);
}

export function countPostings(list: ByteReader): number {
  let count = 0;
  for (; list.hasMore; count++) nextPosting(list, 0);
  return count;
}

/** Returns the bytes written. */
export function writeBlockList(out: ByteWriter, { starts, values }: PackedLists, list: number): number {
  const before = out.length;
  for (let at = starts[list], previous = 0; at < starts[list + 1]; previous = values[at++])
    out.varint(values[at] - previous);
  return out.length - before;
}
