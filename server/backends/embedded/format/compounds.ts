// A compound is a token with underscores, stored as the ids of its atoms. Compounds stand in the order in which they
// were first seen: neighbours then come from one file and often share their first atoms and their one posting.
// An entry:
//   byte     bit 7: its list is that of the entry before; bits 3-6: atoms shared with it; bits 0-2: new atoms
//   varint   new atoms, if bits 0-2 are 0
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

/** Steps through one block. The compound's atoms are the first `length` of `atoms`. */
export class CompoundCursor {
  length = 0;
  private listSize = 0;
  /** The place of the first wanted atom, which later compounds may share. */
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

  /** Goes to the next compound; with `wanted`, a bit per atom, to the next that has one of those atoms. */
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
        // Ids of one byte and of two are about as common, so a branch between them could not be predicted.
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
      // All bits or none, for the same reason.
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
