import type { Lists } from "../format/lists";

const FIRST_CHUNK = 1 << 10;
const LARGEST_CHUNK = 1 << 18;

/** Takes values for many lists in any order, with no object per list, and groups them at the end. */
export class ListLog {
  /** Pairs of list and value. Chunks spare the copying, and the doubled memory, of one growing array. */
  private readonly full: Int32Array[] = [];
  private chunk = new Int32Array(FIRST_CHUNK);
  private used = 0;

  add(list: number, value: number): void {
    if (this.used === this.chunk.length) {
      this.full.push(this.chunk);
      this.chunk = new Int32Array(Math.min(LARGEST_CHUNK, 2 * this.chunk.length));
      this.used = 0;
    }
    this.chunk[this.used++] = list;
    this.chunk[this.used++] = value;
  }

  /** A counting sort: each list keeps the order in which its values came. */
  group(listCount: number): Lists {
    const chunks = [...this.full, this.chunk.subarray(0, this.used)];
    // Shifted by one place, `starts` serves as each list's write position and ends up as its start.
    const starts = new Int32Array(listCount + 2);
    for (const chunk of chunks) countLists(chunk, starts);
    for (let list = 2; list < starts.length; list++) starts[list] += starts[list - 1];
    const values = new Int32Array(starts[listCount + 1]);
    for (const chunk of chunks) placeValues(chunk, starts, values);
    return { starts, values };
  }
}

function countLists(chunk: Int32Array, starts: Int32Array): void {
  for (let at = 0; at < chunk.length; at += 2) starts[chunk[at] + 2]++;
}

function placeValues(chunk: Int32Array, starts: Int32Array, values: Int32Array): void {
  for (let at = 0; at < chunk.length; at += 2) values[starts[chunk[at] + 1]++] = chunk[at + 1];
}
