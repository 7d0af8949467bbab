// The term dictionary of compounds, each stored as the ids of its atoms. Compounds are in order of first appearance,
// so neighbours tend to come from one file and often share their leading atoms and their single posting.
// An entry:
//   byte     bit 7: same posting list as the previous entry; bits 3-6: atoms shared with it; bits 0-2: new atoms
//   varint   the number of new atoms, if bits 0-2 are 0
//   varint   each new atom's id
//   varint   the size of its posting list, unless bit 7 is set
import { BlockDictionaryWriter, type BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";
import { writePostings, type PackedLists } from "./lists";

const COMPOUNDS_PER_BLOCK = 64;
const SAME_LIST = 0x80;
const MAX_SHARED = 15;
const MAX_SHORT_COUNT = 7;
const NONE = -1;

export class CompoundWriter {
  private readonly writer = new BlockDictionaryWriter();
  private count = 0;
  private previousStart = 0;
  private previousEnd = 0;
  private previousOnlyPosting = -1;

  constructor(
    private readonly atomIds: Int32Array,
    private readonly postings: PackedLists,
  ) {}

  /** Adds the compound whose atoms are `atomIds` from `start` to `end`. Returns its block. */
  add(start: number, end: number, list: number): number {
    const { atomIds, postings } = this;
    const { entries, lists } = this.writer;
    if (this.count % COMPOUNDS_PER_BLOCK === 0) {
      this.writer.startBlock();
      this.previousStart = this.previousEnd;
      this.previousOnlyPosting = -1;
    }
    const maxShared = Math.min(MAX_SHARED, end - start, this.previousEnd - this.previousStart);
    let shared = 0;
    while (shared < maxShared && atomIds[start + shared] === atomIds[this.previousStart + shared]) shared++;
    const newCount = end - start - shared;
    const onlyPosting =
      postings.starts[list + 1] - postings.starts[list] === 1 ? postings.values[postings.starts[list]] : -1;
    const sameList = onlyPosting >= 0 && onlyPosting === this.previousOnlyPosting;

    const shortCount = newCount > MAX_SHORT_COUNT ? 0 : newCount;
    entries.byte((sameList ? SAME_LIST : 0) | (shared << 3) | shortCount);
    if (shortCount === 0) entries.varint(newCount);
    for (let at = start + shared; at < end; at++) entries.varint(atomIds[at]);
    if (!sameList) entries.varint(writePostings(lists, postings, list));

    this.previousStart = start;
    this.previousEnd = end;
    this.previousOnlyPosting = onlyPosting;
    return Math.floor(this.count++ / COMPOUNDS_PER_BLOCK);
  }

  finish(): Buffer[] {
    return this.writer.finish();
  }
}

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
