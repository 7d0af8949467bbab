// Each dictionary has three sections: blocks of entries; the lists that the entries point to, in the same order;
// and a table of where each block, and its first list, starts. Only the table is held in memory.
import { ByteWriter, bytesOfNumbers, numbersOfBytes, type ByteReader } from "./bytes";
import type { Container, Section } from "./container";

export const SECTIONS_PER_DICTIONARY = 3;
const ROW = 3;

export class BlockWriter {
  readonly entries = new ByteWriter();
  readonly lists = new ByteWriter();
  private readonly table: number[] = [];

  /** `key` is the block's first, for dictionaries that are searched by key. */
  startBlock(key = 0): void {
    this.table.push(this.entries.length, this.lists.length, key);
  }

  finish(): Buffer[] {
    this.startBlock(Infinity);
    return [bytesOfNumbers(this.table), this.entries.finish(), this.lists.finish()];
  }
}

export class Blocks {
  readonly count: number;
  readonly lists: Section;
  private readonly entries: Section;
  private readonly table: Float64Array;

  constructor(container: Container, firstSection: number) {
    this.table = numbersOfBytes(container.section(firstSection).whole());
    this.entries = container.section(firstSection + 1);
    this.lists = container.section(firstSection + 2);
    this.count = this.table.length / ROW - 1;
  }

  entriesOf(block: number): ByteReader {
    const start = this.table[ROW * block] | 0;
    return this.entries.read(start, (this.table[ROW * (block + 1)] | 0) - start);
  }

  firstListOf(block: number): number {
    return this.table[ROW * block + 1] | 0;
  }

  firstKeyOf(block: number): number {
    return this.table[ROW * block + 2];
  }
}
