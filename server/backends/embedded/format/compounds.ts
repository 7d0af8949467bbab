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
const NONE = -1;

/** Iterates over one block. The current compound's atoms are the first `length` of `atoms`. */
export class CompoundCursor {
  length = 0;
  private listSize = 0;
  /** The position of the first wanted atom. It carries over to later compounds that share that prefix. */
  private firstWanted = NONE;
  private listOffset: number;
  private readonly entries: ByteReader;

  constructor(
    private readonly blocks: BlockDictionary,
    block: number,
    readonly atoms: number[] = [],
  ) {
    this.entries = blocks.readEntries(block);
    this.listOffset = blocks.firstListOffset(block);
  }

  /** Advances to the next compound. Given `wanted`, a bit set of atom ids, it skips compounds with none of them. */
  next(wanted?: Uint8Array): boolean {
    const { entries, atoms } = this;
    const { bytes, end } = entries;
    let { at } = entries;
    let { firstWanted, listOffset, listSize } = this;
    while (at < end) {
      const head = bytes[at++];
      const shared = (head >> 3) & MAX_SHARED;
      let length = shared + (head & MAX_SHORT_COUNT);
      if (length === shared) {
        entries.at = at;
        length += entries.varint();
        at = entries.at;
      }
      if (firstWanted >= shared) firstWanted = NONE;
      for (let position = shared; position < length; position++) {
        // One-byte and two-byte ids are about equally common, so a branch between them would be mispredicted.
        let atom = bytes[at];
        const isWide = atom >> 7;
        let byte = bytes[(at += isWide)];
        at++;
        atom = (atom & 0x7f) | (((byte & 0x7f) << 7) & -isWide);
        for (let shift = 14; byte > 0x7f; shift += 7) atom |= ((byte = bytes[at++]) & 0x7f) << shift;
        atoms[position] = atom;
        if (wanted !== undefined && wanted[atom >> 3] & (1 << (atom & 7)) && firstWanted === NONE)
          firstWanted = position;
      }
      // A mask of all ones or all zeros, again to avoid a branch.
      const hasOwnList = ((head & SAME_LIST) - 1) >> 31;
      listOffset += listSize & hasOwnList;
      let byte = bytes[(at -= hasOwnList) - 1] & hasOwnList;
      listSize = (listSize & ~hasOwnList) | (byte & 0x7f);
      for (let shift = 7; byte > 0x7f; shift += 7) listSize |= ((byte = bytes[at++]) & 0x7f) << shift;
      if (wanted !== undefined && firstWanted === NONE) continue;
      entries.at = at;
      this.length = length;
      this.firstWanted = firstWanted;
      this.listOffset = listOffset;
      this.listSize = listSize;
      return true;
    }
    entries.at = at;
    return false;
  }

  postings(): ByteReader {
    return this.blocks.lists.read(this.listOffset, this.listSize);
  }
}
