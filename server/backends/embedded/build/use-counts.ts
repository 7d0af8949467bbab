import { postingOf } from "../format/lists";
import { IntList, withRoom } from "./int-list";
import type { ListLog } from "./list-log";

/** What one use, or one mark of prominence, adds to a count: uses << 1 | prominent. */
export const USE = 2;
export const MARK = 1;

/** How often the file at hand uses each term. */
export class UseCounts {
  counts = new Int32Array(256);
  readonly touched = new IntList();

  add(id: number, count: number): void {
    if (id >= this.counts.length) this.counts = withRoom(this.counts, id + 1);
    const before = this.counts[id];
    if (before === 0) this.touched.push(id);
    this.counts[id] = (before + (count & ~MARK)) | (count & MARK);
  }

  /** Turns the counts into postings of `file`, in the lists `stride * id + offset`, and clears them. */
  drain(file: number, log: ListLog, stride: number, offset: number): void {
    const { counts, touched } = this;
    for (let index = 0; index < touched.length; index++) {
      const id = touched.values[index];
      // A mark alone is no use: a heading's span may cut a token in two.
      if (counts[id] >= USE)
        log.add(stride * id + offset, postingOf(file, counts[id] >> 1, counts[id] & MARK));
      counts[id] = 0;
    }
    touched.length = 0;
  }
}
