// The term dictionary of atoms. An atom's id is its position in it.
// An entry is a varint (length << 3 | one bit per list that it has), the atom's bytes, then each list's varint size:
//   alone   postings of the documents where the atom is a whole token
//   joined  postings of the documents where it is a piece of a compound
//   blocks  the blocks of the compound dictionary that refer to it
// Atom 0 is the empty piece before, between or after underscores. Its joined postings list every document with one.
import type { BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";

export const ATOMS_PER_BLOCK = 32;

/** Iterates over one block. The current atom's text is `bytes` from `start` to `end`. */
export class AtomCursor {
  readonly bytes: Buffer;
  id: number;
  start = 0;
  end = 0;
  private aloneSize = 0;
  private joinedSize = 0;
  private blocksSize = 0;
  private listsOffset: number;
  private readonly entries: ByteReader;

  constructor(
    private readonly blocks: BlockDictionary,
    block: number,
  ) {
    this.entries = blocks.readEntries(block);
    this.bytes = this.entries.bytes;
    this.listsOffset = blocks.firstListOffset(block);
    this.id = block * ATOMS_PER_BLOCK - 1;
  }

  next(): boolean {
    const { entries } = this;
    if (!entries.hasMore) return false;
    this.id++;
    this.listsOffset += this.aloneSize + this.joinedSize + this.blocksSize;
    const head = entries.varint();
    this.start = entries.at;
    this.end = entries.at += head >>> 3;
    this.aloneSize = head & 1 ? entries.varint() : 0;
    this.joinedSize = head & 2 ? entries.varint() : 0;
    this.blocksSize = head & 4 ? entries.varint() : 0;
    return true;
  }

  alone(): ByteReader {
    return this.blocks.lists.read(this.listsOffset, this.aloneSize);
  }

  joined(): ByteReader {
    return this.blocks.lists.read(this.listsOffset + this.aloneSize, this.joinedSize);
  }
}
