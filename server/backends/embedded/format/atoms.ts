// The term dictionary of atoms. An atom's id is its position in it.
// An entry is a varint (length << 3 | one bit per list that it has), the atom's bytes, then each list's varint size:
//   alone   postings of the documents where the atom is a whole token
//   joined  postings of the documents where it is a piece of a compound
//   blocks  the blocks of the compound dictionary that refer to it
import type { BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";

export const ATOMS_PER_BLOCK = 32;
/** The empty piece before, between or after underscores. Its joined postings list every document with an underscore. */
export const EMPTY_ATOM = 0;

/** The number of lists that an entry has, by the low three bits of its head. */
const LIST_COUNTS = Uint8Array.of(0, 1, 1, 2, 1, 2, 2, 3);

/** Iterates over one block. The current atom's text is `bytes` from `start` to `end`. */
export class AtomCursor {
  readonly bytes: Buffer;
  id: number;
  start = 0;
  end = 0;
  aloneSize = 0;
  joinedSize = 0;
  private blocksSize = 0;
  private listsOffset: number;
  readonly entries: ByteReader;

  constructor(
    private readonly blocks: BlockDictionary,
    block: number,
  ) {
    this.entries = blocks.readEntries(block);
    this.bytes = this.entries.bytes;
    this.listsOffset = blocks.firstListOffset(block);
    this.id = block * ATOMS_PER_BLOCK - 1;
  }

  static at(blocks: BlockDictionary, id: number): AtomCursor {
    const cursor = new AtomCursor(blocks, Math.floor(id / ATOMS_PER_BLOCK));
    while (cursor.id < id && cursor.next());
    return cursor;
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

  /** Advances to the next atom whose text ends after `offset` in `bytes`. */
  skipTo(offset: number): boolean {
    const { entries, bytes } = this;
    let { at } = entries;
    let skipped = 0;
    let listBytes = 0;
    // Skipped atoms matter only for the total size of their lists. An atom with a two-byte head is left to `next`.
    for (
      let head;
      at < entries.end && (head = bytes[at]) <= 0x7f && at + 1 + (head >> 3) <= offset;
      skipped++
    ) {
      at += 1 + (head >> 3);
      for (let lists = LIST_COUNTS[head & 7], shift = 0; lists > 0;) {
        const byte = bytes[at++];
        const hasMore = byte >> 7;
        listBytes += (byte & 0x7f) << shift;
        shift = (shift + 7) & -hasMore;
        lists += hasMore - 1;
      }
    }
    entries.at = at;
    this.id += skipped;
    this.listsOffset += listBytes;
    return this.next() && (this.end > offset || this.skipTo(offset));
  }

  text(): string {
    return this.bytes.toString("utf8", this.start, this.end);
  }

  alone(): ByteReader {
    return this.blocks.lists.read(this.listsOffset, this.aloneSize);
  }

  joined(): ByteReader {
    return this.blocks.lists.read(this.listsOffset + this.aloneSize, this.joinedSize);
  }

  compoundBlocks(): ByteReader {
    return this.blocks.lists.read(this.listsOffset + this.aloneSize + this.joinedSize, this.blocksSize);
  }
}
