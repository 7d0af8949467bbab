// The term dictionary of compounds, each stored as the ids of its atoms. Compounds are in order of first appearance,
// so neighbours tend to come from one file and often share their leading atoms and their single posting.
// An entry:
//   byte     bit 7: same posting list as the previous entry; bits 3-6: atoms shared with it; bits 0-2: new atoms
//   varint   the number of new atoms, if bits 0-2 are 0
//   varint   each new atom's id
//   varint   the size of its posting list, unless bit 7 is set
import type { BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";

const SAME_LIST = 0x80;
const MAX_SHARED = 15;
const MAX_SHORT_COUNT = 7;

/** Iterates over one block. The current compound's atoms are the first `length` of `atoms`. */
export class CompoundCursor {
  readonly atoms: number[] = [];
  length = 0;
  private listSize = 0;
  private listOffset: number;
  private readonly entries: ByteReader;

  constructor(
    private readonly blocks: BlockDictionary,
    block: number,
  ) {
    this.entries = blocks.readEntries(block);
    this.listOffset = blocks.firstListOffset(block);
  }

  next(): boolean {
    const { entries, atoms } = this;
    if (!entries.hasMore) return false;
    const head = entries.byte();
    const shared = (head >> 3) & MAX_SHARED;
    this.length = shared + (head & MAX_SHORT_COUNT || entries.varint());
    for (let position = shared; position < this.length; position++) atoms[position] = entries.varint();
    if (!(head & SAME_LIST)) {
      this.listOffset += this.listSize;
      this.listSize = entries.varint();
    }
    return true;
  }

  postings(): ByteReader {
    return this.blocks.lists.read(this.listOffset, this.listSize);
  }
}
