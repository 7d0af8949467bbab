import { FIT } from "../../../scoring/weights";
import type { ByteReader } from "../format/bytes";
import { LONG_FORM, prominentBit, postingTf } from "../format/lists";
import { BitSet } from "./int-sets";
import { BOTH_FITS_MASK, encodeFit, FIT_BITS, MAX_WEIGHTED_TF, PostingList, TF_SHIFT } from "./posting-list";
import type { Snapshot } from "./snapshot";

const EMPTY = PostingList.allocate(0);
const FIT_CODES = Uint8Array.from({ length: FIT.whole + 1 }, (_, fit) => encodeFit(fit));

/**
 * Sums the stored postings of many dictionary terms into one posting list. All lookups on a snapshot share one
 * accumulator, so a rare term costs almost nothing per document.
 */
export class PostingAccumulator {
  /** Packed term stats (see posting-list.ts), by doc id. */
  private readonly stats: Int32Array;
  private readonly touched: BitSet;
  private isEmpty = true;

  constructor(private readonly snapshot: Snapshot) {
    this.stats = new Int32Array(snapshot.maxDoc);
    this.touched = new BitSet(snapshot.maxDoc);
  }

  add(postings: ByteReader, docBase: number, fit: number = FIT.whole): void {
    const { stats } = this;
    const { words } = this.touched;
    const code = FIT_CODES[fit];
    // An inlined, nearly branch-free `nextPosting`: a short prefix sends millions of postings through this loop.
    const { bytes, end } = postings;
    for (let at = postings.at, docId = docBase; at < end;) {
      let head = bytes[at++];
      if (head > 0x7f) {
        head &= 0x7f;
        for (let shift = 7, byte = 0x80; byte > 0x7f; shift += 7)
          head |= ((byte = bytes[at++]) & 0x7f) << shift;
      }
      docId += head >> 2;
      const shortTf = (head & LONG_FORM) + 1;
      const isLong = shortTf >> 2;
      at += isLong;
      const posting = (bytes[at - 1] & -isLong) | ((shortTf << 1) & (isLong - 1));
      const before = stats[docId];
      const weightedTf = Math.min(MAX_WEIGHTED_TF, (before >> TF_SHIFT) + fit * postingTf(posting));
      const prominent = (code & -prominentBit(posting)) << FIT_BITS;
      stats[docId] = (weightedTf << TF_SHIFT) | (before & BOTH_FITS_MASK) | prominent | code;
      words[docId >> 5] |= 1 << docId;
    }
    this.isEmpty = false;
  }

  /** Returns the sums for live documents, and resets. `among`, if given, restricts them to those ascending doc ids. */
  take(among?: Int32Array): PostingList {
    if (this.isEmpty) return EMPTY;
    const list = PostingList.allocate(among?.length ?? this.touched.count());
    if (!among) this.touched.writeTo(list.docIds);
    const count = this.fill(list, among ?? list.docIds);
    this.stats.fill(0);
    this.touched.words.fill(0);
    this.isEmpty = true;
    return list.truncate(count);
  }

  private fill(list: PostingList, docIds: Int32Array): number {
    const { stats } = this;
    const { weights } = this.snapshot;
    const { docIds: liveDocIds, stats: liveStats } = list;
    let count = 0;
    for (let at = 0; at < docIds.length; at++) {
      const docId = docIds[at];
      if (stats[docId] === 0 || weights[docId] === 0) continue;
      liveDocIds[count] = docId;
      liveStats[count++] = stats[docId];
    }
    return count;
  }
}
