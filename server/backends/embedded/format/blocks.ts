// The layout shared by all of a segment's dictionaries. Entries are grouped in blocks, and a block is decoded from
// its start. A dictionary has four sections, of which the first two are always in memory:
//   table    per block, two int32: the offset of its entries, and that of its first list
//   keys     per block, its first key as a float64; empty unless the dictionary is searched by key
//   entries  the blocks
//   lists    the lists that the entries point to, in the same order
// kernels/assembly/invert/encode.ts writes them.
import { alignedCopy, type ByteReader } from "./bytes";
import type { Container, Section } from "./container";

export const SECTIONS_PER_DICTIONARY = 4;

export class BlockDictionary {
  readonly count: number;
  readonly firstKeys: Float64Array;
  readonly lists: Section;
  readonly entries: Section;
  private readonly table: Int32Array;

  constructor(container: Container, firstSection: number) {
    this.table = new Int32Array(alignedCopy(container.section(firstSection).readAll()));
    this.firstKeys = new Float64Array(alignedCopy(container.section(firstSection + 1).readAll()));
    this.entries = container.section(firstSection + 2);
    this.lists = container.section(firstSection + 3);
    this.count = (this.table.length >> 1) - 1;
  }

  readEntries(block: number): ByteReader {
    const start = this.table[2 * block];
    return this.entries.read(start, this.table[2 * block + 2] - start);
  }

  firstListOffset(block: number): number {
    return this.table[2 * block + 1];
  }
}
