// The two kinds of list, both ascending and stored as gaps.
//   block list    varint gap, per block number
//   posting list  varint (gap << 2 | n), per file: n + 1 uses for n < 3; for n = 3 the posting's low byte follows
// In memory a posting is one integer: file << 8 | uses << 1 | prominent.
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

/** The posting after `previous`, which is 0 at a list's start. */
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
