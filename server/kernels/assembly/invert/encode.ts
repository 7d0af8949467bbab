// Writes the four dictionaries of a segment. Their layouts stand beside their readers, in backends/embedded/format/.
import { Buffer } from "./buffer";
import { grams } from "./grams";
import { allocateClearRecord } from "./heap";
import { KeyTable } from "./key-table";
import { List, NO_POSTING, prefetchLists } from "./lists";
import { radixSort } from "./sort";
import { atoms, AtomTail, compounds, Piece, releaseTermTable, splitNewCompounds, Term } from "./terms";

const ATOMS_PER_BLOCK = 32;
const COMPOUNDS_PER_BLOCK = 64;
const KEYS_PER_BLOCK = 32;

const SAME_LIST = 0x80;
const MAX_SHARED = 15;
const MAX_SHORT_COUNT: u32 = 7;

const EDGE = 0;
const PART_START = 0xff;
const LAST_DIGIT: u8 = 0x39;

/** Atoms are sorted by this many leading bytes. */
const SORT_PREFIX_BYTES: u32 = 4;
// How many ids a varint holds in one byte, and in two.
const FIRST_TIER_SIZE = 0x80;
const SECOND_TIER_SIZE = 0x4000;

/** The sections of format/blocks.ts. */
@unmanaged
class Dictionary {
  table!: Buffer;
  keys!: Buffer;
  entries!: Buffer;
  lists!: Buffer;

  static create(): Dictionary {
    const dictionary = changetype<Dictionary>(allocateClearRecord(offsetof<Dictionary>()));
    dictionary.table = Buffer.create();
    dictionary.keys = Buffer.create();
    dictionary.entries = Buffer.create();
    dictionary.lists = Buffer.create();
    return dictionary;
  }

  startBlock(): void {
    this.table.push<usize>(this.entries.size);
    this.table.push<usize>(this.lists.size);
  }

  /** Writes the list, and its size as the next field of the entry. */
  addList(list: List): void {
    this.entries.pushVarint(list.size);
    this.lists.pushBytes(list.start, list.size);
  }

  /** Appends the start and end of each section to `bounds`. */
  finish(bounds: Buffer): void {
    this.startBlock();
    for (let field: usize = 0; field < offsetof<Dictionary>(); field += 4) {
      const section = load<Buffer>(changetype<usize>(this) + field);
      bounds.push<usize>(section.start);
      bounds.push<usize>(section.end);
    }
  }
}

/**
 * Returns the address of the start and end of each section: those of the atoms, compounds, trigrams and grams. Nothing
 * can be added afterwards.
 */
export function encodeDictionaries(): usize {
  splitNewCompounds();
  releaseTermTable();
  orderAtoms();
  const compoundDictionary = encodeCompounds();
  const bounds = Buffer.create();
  const trigrams = KeyTable.create();
  encodeAtoms(trigrams).finish(bounds);
  compoundDictionary.finish(bounds);
  encodeKeyedLists(trigrams).finish(bounds);
  encodeKeyedLists(grams).finish(bounds);
  return bounds.start;
}

function findPiece(atom: Term): Piece | null {
  return changetype<Piece | null>(changetype<AtomTail>(atom.tail).piece);
}

function lowerByte(byte: u32): u32 {
  return byte | (u32(byte - 0x41 < 26) << 5);
}

/**
 * Puts `atoms` in the order of their ids. The atoms that compounds refer to most come first, since low ids take fewer
 * bytes. Within a tier, atoms are sorted by their first bytes, which puts similar atoms in the same blocks.
 */
function orderAtoms(): void {
  const sorted = Buffer.create();
  sorted.reserve(2 * atoms.size);
  for (let at = atoms.start; at < atoms.end; at += 4) {
    const piece = findPiece(load<Term>(at));
    if (piece) sorted.push<u64>(piece.references);
  }
  radixSort(sorted, 0);
  const firstCutoff = findCutoff(sorted, FIRST_TIER_SIZE);
  const secondCutoff = findCutoff(sorted, SECOND_TIER_SIZE);

  sorted.clear();
  for (let at = atoms.start; at < atoms.end; at += 4) {
    const atom = load<Term>(at);
    const piece = findPiece(atom);
    const references = piece ? piece.references : 0;
    let key: u32 = atom.length == 0 ? 0 : references > firstCutoff ? 1 : references > secondCutoff ? 2 : 3;
    for (let offset: u32 = 0; offset < SORT_PREFIX_BYTES; offset++)
      key =
        (key << 7) | select<u32>(lowerByte(load<u8>(atom.bytes + offset)) & 0x7f, 0, offset < atom.length);
    sorted.push<u64>(((key as u64) << 32) | changetype<usize>(atom));
  }
  radixSort(sorted, 32);
  for (let id: usize = 0; id < atoms.size >> 2; id++) {
    const atom = load<Term>(sorted.start + 8 * id);
    const piece = findPiece(atom);
    if (piece) piece.atomId = id as u32;
    store<Term>(atoms.start + 4 * id, atom);
  }
  sorted.release();
}

/** The `rank`th greatest of the ascending numbers, or 0 if there are fewer. */
function findCutoff(ascending: Buffer, rank: usize): u32 {
  return ascending.size >> 3 < rank ? 0 : (load<u64>(ascending.end - 8 * rank) as u32);
}

/** Also fills each Piece's list of blocks. */
function encodeCompounds(): Dictionary {
  const dictionary = Dictionary.create();
  for (let block: u32 = 0, from = compounds.start; from < compounds.end; from += 4 * COMPOUNDS_PER_BLOCK)
    encodeCompoundBlock(dictionary, block++, from, min(compounds.end, from + 4 * COMPOUNDS_PER_BLOCK));
  return dictionary;
}

function encodeCompoundBlock(dictionary: Dictionary, block: u32, from: usize, to: usize): void {
  const entries = dictionary.entries;
  let previousPieces: usize = 0;
  let previousCount: u32 = 0;
  let previousPosting = NO_POSTING;
  dictionary.startBlock();
  prefetchLists(from, to);
  for (let at = from; at < to; at += 4) {
    const compound = load<Term>(at);
    const pieces = compound.tail;
    const count = compound.pieceCount;
    const maxShared = min<u32>(MAX_SHARED, min(count, previousCount));
    let shared: u32 = 0;
    while (shared < maxShared && load<u32>(pieces + 4 * shared) == load<u32>(previousPieces + 4 * shared))
      shared++;
    const posting = compound.onlyPosting;
    const isSameList = posting != NO_POSTING && posting == previousPosting;

    const shortCount = count - shared > MAX_SHORT_COUNT ? 0 : count - shared;
    entries.push<u8>(((isSameList ? SAME_LIST : 0) | (shared << 3) | shortCount) as u8);
    if (shortCount == 0) entries.pushVarint(count - shared);
    for (let index = shared; index < count; index++) {
      const piece = load<Piece>(pieces + 4 * index);
      entries.pushVarint(piece.atomId);
      piece.blocks.appendBlock(block);
    }
    if (!isSameList) dictionary.addList(compound);

    previousPieces = pieces;
    previousCount = count;
    previousPosting = posting;
  }
}

/** Also fills `trigrams`. */
function encodeAtoms(trigrams: KeyTable): Dictionary {
  const dictionary = Dictionary.create();
  for (let block: u32 = 0, from = atoms.start; from < atoms.end; from += 4 * ATOMS_PER_BLOCK, block++) {
    const to = min(atoms.end, from + 4 * ATOMS_PER_BLOCK);
    dictionary.startBlock();
    prefetchLists(from, to);
    for (let at = from; at < to; at += 4) {
      encodeAtom(dictionary, load<Term>(at));
      if (at > atoms.start) addTrigrams(trigrams, load<Term>(at), block);
    }
  }
  return dictionary;
}

function encodeAtom(dictionary: Dictionary, atom: Term): void {
  const piece = findPiece(atom);
  const pieceLists = piece ? (u32(piece.size > 0) << 1) | (u32(piece.blocks.size > 0) << 2) : 0;
  dictionary.entries.pushVarint(((atom.length as u64) << 3) | u32(atom.size > 0) | pieceLists);
  dictionary.entries.pushBytes(atom.bytes, atom.length);
  if (atom.size > 0) dictionary.addList(atom);
  if (piece && piece.size > 0) dictionary.addList(piece);
  if (piece && piece.blocks.size > 0) dictionary.addList(piece.blocks);
}

function addTrigrams(trigrams: KeyTable, atom: Term, block: u32): void {
  const start = atom.bytes;
  const end = atom.tail;
  const hasParts = load<u8>(start) > LAST_DIGIT;
  for (let at = start + 1, trigram = lowerByte(load<u8>(start)); at < end + 2; at++) {
    trigram = ((trigram & 0xffff) << 8) | select<u32>(lowerByte(load<u8>(at)), EDGE, at < end);
    trigrams.intern(trigram).appendBlock(block);
    if (!hasParts || !startsKeyedPart(at, end)) continue;
    const key = (PART_START << 16) | ((trigram & 0xff) << 8) | lowerByte(load<u8>(at + 1));
    trigrams.intern(key).appendBlock(block);
  }
}

function isInRange(at: usize, first: u32, count: u32): u32 {
  return u32((load<u8>(at) as u32) - first < count);
}

/** As the function of this name in format/keyed-lists.ts, for an atom that is no number, and without branches. */
function startsKeyedPart(at: usize, end: usize): bool {
  const isKeyed = u32(at + 2 < end) & u32(load<u8>(at) > LAST_DIGIT);
  const followsDigit = isInRange(at - 1, 0x30, 10);
  const startsWord =
    isInRange(at, 0x41, 26) & ((isInRange(at - 1, 0x41, 26) ^ 1) | isInRange(at + 1, 0x61, 26));
  return (isKeyed & (followsDigit | startsWord)) != 0;
}

function encodeKeyedLists(table: KeyTable): Dictionary {
  const dictionary = Dictionary.create();
  const keys = table.sortKeys();
  let previous: u64 = 0;
  for (let index: usize = 0; index < keys.size >> 3; index++) {
    const key = load<u64>(keys.start + 8 * index);
    if (index % KEYS_PER_BLOCK == 0) {
      dictionary.startBlock();
      dictionary.keys.push<f64>(key as f64);
      previous = key;
    }
    dictionary.entries.pushVarint(key - previous);
    dictionary.addList(table.intern(key));
    previous = key;
  }
  keys.release();
  return dictionary;
}
