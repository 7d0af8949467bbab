import type { PackedLists } from "../format/lists";

const MIN_CHUNK_LENGTH = 1 << 10;
const MAX_CHUNK_LENGTH = 1 << 18;

/**
 * Freshly allocated memory costs a page fault per 4 KB, so full-size chunks are reused until they are garbage
 * collected.
 */
let spareChunks = new WeakRef<Int32Array[]>([]);

function allocateNextChunk({ length }: Int32Array): Int32Array {
  if (2 * length < MAX_CHUNK_LENGTH) return new Int32Array(2 * length);
  return spareChunks.deref()?.pop() ?? new Int32Array(MAX_CHUNK_LENGTH);
}

/** An append-only log of (list, value) pairs that is grouped into lists at the end. It needs no object per list. */
export class ListLog {
  /** Filled chunks. Unlike one growing array, chunks need no copying and never double the memory. */
  private readonly full: Int32Array[] = [];
  private chunk: Int32Array = new Int32Array(MIN_CHUNK_LENGTH);
  private used = 0;

  add(list: number, value: number): void {
    if (this.used === this.chunk.length) {
      this.full.push(this.chunk);
      this.chunk = allocateNextChunk(this.chunk);
      this.used = 0;
    }
    this.chunk[this.used++] = list;
    this.chunk[this.used++] = value;
  }

  /** Groups the values by a stable counting sort. Consumes the log. */
  group(listCount: number): PackedLists {
    const chunks = [...this.full, this.chunk.subarray(0, this.used)];
    // Shifted by one slot, `starts` first serves as each list's write position and ends up as its start.
    const starts = new Int32Array(listCount + 2);
    for (const chunk of chunks) countLists(chunk, starts);
    for (let list = 2; list < starts.length; list++) starts[list] += starts[list - 1];
    const values = new Int32Array(starts[listCount + 1]);
    for (const chunk of chunks) scatterValues(chunk, starts, values);
    const spare = this.full.splice(0).filter(({ length }) => length === MAX_CHUNK_LENGTH);
    spareChunks = new WeakRef(spare.concat(spareChunks.deref() ?? []));
    return { starts, values };
  }
}

function countLists(chunk: Int32Array, starts: Int32Array): void {
  for (let at = 0; at < chunk.length; at += 2) starts[chunk[at] + 2]++;
}

function scatterValues(chunk: Int32Array, starts: Int32Array, values: Int32Array): void {
  for (let at = 0; at < chunk.length; at += 2) values[starts[chunk[at] + 1]++] = chunk[at + 1];
}
