import { zeroedInts } from "../../../platform/memory";
import { EMPTY_ATOM } from "../format/atoms";
import { lowerByte } from "../format/keys";
import type { SegmentDraft } from "./segment-draft";

/** How many ids a varint holds in one byte, and in two. */
const TIER_SIZES = [0x80, 0x4000];
const SORT_PREFIX_BYTES = 4;

/**
 * The draft's atoms in the order of their ids in the segment. Those that compounds use most come first, since low
 * ids take fewer bytes. Within a tier they go by their first bytes, which gathers like atoms into the same blocks.
 */
export function orderAtoms(draft: SegmentDraft): Int32Array {
  const { terms, pieces } = draft;
  const pieceStarts = draft.pieceStarts.values;
  const refCounts = zeroedInts(terms.size);
  for (let at = 0; at < pieces.length; at++) refCounts[pieces.values[at]]++;
  const ranked = refCounts.filter((count) => count > 0).sort();
  const [firstTierCutoff, secondTierCutoff] = TIER_SIZES.map((size) =>
    ranked.length < size ? 0 : ranked[ranked.length - size],
  );

  // Each atom becomes one 64-bit number, the term in its low half, so that the native sort can order them.
  const halves = zeroedInts(2 * terms.size);
  let count = 0;
  for (let id = 0; id < terms.size; id++) {
    if (pieceStarts[id] !== pieceStarts[id + 1]) continue;
    let key =
      id === EMPTY_ATOM ? 0 : refCounts[id] > firstTierCutoff ? 1 : refCounts[id] > secondTierCutoff ? 2 : 3;
    for (let at = terms.starts[id], end = at + SORT_PREFIX_BYTES; at < end; at++) {
      key = (key << 7) | (at < terms.starts[id + 1] ? lowerByte(terms.bytes[at]) & 0x7f : 0);
    }
    halves[2 * count] = id;
    halves[2 * count++ + 1] = key;
  }
  new BigUint64Array(halves.buffer, halves.byteOffset, count).sort();
  for (let atom = 0; atom < count; atom++) halves[atom] = halves[2 * atom];
  return halves.subarray(0, count);
}
