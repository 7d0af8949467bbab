import { zeroedInts } from "../../../platform/memory";
import { packPosting } from "../format/lists";
import { ensureCapacity } from "./int-list";
import type { ListLog } from "./list-log";

/** What one use, or one mark of prominence, adds to a count: uses << 1 | prominent. */
export const OCCURRENCE = 2;
export const PROMINENT = 1;

/** How often the file at hand uses each term. */
export class TermCounter {
  counts = zeroedInts(256);
  touched = zeroedInts(256);
  touchedCount = 0;

  /** Makes room for the ids below `size`. */
  reserve(size: number): void {
    this.counts = ensureCapacity(this.counts, size);
    this.touched = ensureCapacity(this.touched, size + 1);
  }

  add(id: number, count: number): void {
    const before = this.counts[id];
    // Keeps the id only if it is new, without a branch that could not be predicted.
    this.touched[this.touchedCount] = id;
    this.touchedCount += (before - 1) >>> 31;
    this.counts[id] = (before + (count & ~PROMINENT)) | (count & PROMINENT);
  }

  /** Turns the counts into postings of `docId`, in the lists `stride * id + offset`, and clears them. */
  flush(docId: number, log: ListLog, stride: number, offset: number): void {
    const { counts, touched } = this;
    for (let index = 0; index < this.touchedCount; index++) {
      const id = touched[index];
      // A mark alone is no use: a heading's span may cut a token in two.
      if (counts[id] >= OCCURRENCE)
        log.add(stride * id + offset, packPosting(docId, counts[id] >> 1, counts[id] & PROMINENT));
      counts[id] = 0;
    }
    this.touchedCount = 0;
  }
}
