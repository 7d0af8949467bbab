// The vocabulary: a record for each atom and compound, found through a hash table with a small cache before it.
// Terms are looked up in batches, a step at a time for the whole batch. Loops that short have no branch to mispredict,
// and let the processor wait for many cache misses at once.
import { Buffer } from "./buffer";
import {
  allocateClearBlock,
  allocateClearRecord,
  allocateRecord,
  copyBytes,
  keepLoads,
  releaseBlock,
  VECTOR_BYTES,
} from "./heap";
import { MULTIPLIER } from "./key-table";
import { List, Postings } from "./lists";

const UNDERSCORE: u8 = 0x5f;

/** Its postings are those where it is a whole token. Its bytes follow it, and then an AtomTail or its Pieces' addresses. */
@unmanaged
export class Term extends Postings {
  length!: u32;
  /** 0 for an atom. */
  pieceCount!: u32;

  get bytes(): usize {
    return changetype<usize>(this) + offsetof<Term>();
  }

  get tail(): usize {
    return this.bytes + this.length;
  }
}

@unmanaged
export class AtomTail {
  /** Bit 0 for "a" in either case, to bit 25 for "z"; then the digits from bit 32. */
  letters!: u64;
  /** The address of its Piece, or 0 if no compound has it. */
  piece!: usize;
}

/** An atom as a piece of compounds. Its postings are the joined ones. */
@unmanaged
export class Piece extends Postings {
  /** How often compounds refer to it. */
  references!: u32;
  letters!: u64;
  atomId!: u32;
  /** The blocks of the compound dictionary that refer to it. */
  blocks!: List;
}

/** The addresses of Terms, in order of first appearance. The first atom is the empty one. */
export let atoms = changetype<Buffer>(0);
export let compounds = changetype<Buffer>(0);
export let emptyPiece = changetype<Piece>(0);
/** How many bytes of `compounds` have been split. */
let splitSize: usize = 0;

// A batch: the addresses at which its texts start and end, and then those of their Terms.
export const BATCH_LENGTH = 4096;
/** With room for the tokenizer to write a few too many. */
const BATCH_BYTES = 4 * (BATCH_LENGTH + 16);
export const batchStarts = memory.data(BATCH_BYTES, 16);
export const batchEnds = memory.data(BATCH_BYTES, 16);
export const batchTerms = memory.data(BATCH_BYTES, 16);
/** The offsets in the batch of the texts that the cache lacks, and their hashes. */
const misses = memory.data(BATCH_BYTES, 16);
const hashes = memory.data(BATCH_BYTES, 16);
/** Where each piece in the batch is to be stored. */
const pieceTargets = memory.data(BATCH_BYTES, 16);

// The cache is direct-mapped. An entry is a short term, padded with 0xff, then its Term's address. Neither 0xff nor
// the 0xfe of an unused entry occurs in UTF-8.
const MAX_SHORT_LENGTH: u32 = 12;
const CACHE_BITS = 13;
const cache = memory.data(16 << CACHE_BITS, 64);
/** 16 bytes of 0, then 16 of 0xff. What is loaded from `padding + 16 - n` covers all after a text's first n bytes. */
const padding = memory.data<i64>([0, 0, -1, -1]);

// The table has open addressing. A slot is a hash, then a Term's address or 0.
const SLOT_BITS = 3;
const FIRST_TABLE_BITS = 9;
let slots: usize = 0;
let tableBits = 0;
let termCount = 0;

export function resetTerms(): void {
  memory.fill(cache, 0xfe, 16 << CACHE_BITS);
  tableBits = FIRST_TABLE_BITS;
  slots = allocateClearBlock(tableBits + SLOT_BITS);
  termCount = 0;
  atoms = Buffer.create();
  compounds = Buffer.create();
  splitSize = 0;
  emptyPiece = internPiece(internTerm(padding, 0));
}

/** No term can be looked up afterwards. */
export function releaseTermTable(): void {
  releaseBlock(slots, tableBits + SLOT_BITS);
}

export function internTerm(start: usize, length: u32): Term {
  store<usize>(batchStarts, start);
  store<usize>(batchEnds, start + length);
  internBatch(1);
  return load<Term>(batchTerms);
}

export function internPiece(atom: Term): Piece {
  const tail = changetype<AtomTail>(atom.tail);
  if (tail.piece == 0) {
    const piece = changetype<Piece>(allocateClearRecord(offsetof<Piece>()));
    piece.letters = tail.letters;
    piece.blocks = changetype<List>(allocateClearRecord(offsetof<List>()));
    tail.piece = changetype<usize>(piece);
  }
  return changetype<Piece>(tail.piece);
}

/** Fills `batchTerms` for the first `count` texts of the batch, and adds the new ones in their order. */
export function internBatch(count: i32): void {
  const missesSize = lookUpCached(4 * count);
  for (let miss: usize = 0; miss < missesSize; miss += 4) {
    const at = load<usize>(misses + miss);
    store<u32>(hashes + miss, hashText(load<usize>(batchStarts + at), load<usize>(batchEnds + at)));
  }
  prefetchTerms(missesSize);
  for (let miss: usize = 0; miss < missesSize; miss += 4) {
    const at = load<usize>(misses + miss);
    const start = load<usize>(batchStarts + at);
    const length = (load<usize>(batchEnds + at) - start) as u32;
    const term = findOrInsert(start, length, load<u32>(hashes + miss));
    store<Term>(batchTerms + at, term);
    if (length <= MAX_SHORT_LENGTH) cacheTerm(start, length, term);
  }
}

function cacheEntry(low: u64, high: u32): usize {
  return ((((low + high) * MULTIPLIER) >> (64 - CACHE_BITS)) as usize) << 4;
}

/** Returns the size of `misses`. */
function lookUpCached(size: usize): usize {
  let missesSize: usize = 0;
  for (let at: usize = 0; at < size; at += 4) {
    const start = load<usize>(at, batchStarts);
    const length = (load<usize>(at, batchEnds) - start) as u32;
    const free = 16 - min(length, 16);
    const low = load<u64>(start) | load<u64>(free, padding);
    const high = load<u32>(start, 8) | load<u32>(free, padding + 8);
    const entry = cacheEntry(low, high);
    const difference = (load<u64>(entry, cache) ^ low) | (load<u32>(entry, cache + 8) ^ high);
    store<u32>(at, load<u32>(entry, cache + 12), batchTerms);
    store<usize>(missesSize, at, misses);
    missesSize += (u32(difference != 0) | u32(length > MAX_SHORT_LENGTH)) << 2;
  }
  return missesSize;
}

function cacheTerm(start: usize, length: u32, term: Term): void {
  const low = load<u64>(start) | load<u64>(16 - length, padding);
  const high = load<u32>(start, 8) | load<u32>(16 - length, padding + 8);
  const entry = cacheEntry(low, high);
  store<u64>(entry, low, cache);
  store<u32>(entry, high, cache + 8);
  store<Term>(entry, term, cache + 12);
}

function mix(hash: u64, bytes: u64): u64 {
  return rotl<u64>((hash ^ bytes) * MULTIPLIER, 29);
}

function hashText(start: usize, end: usize): u32 {
  let hash: u64 = 0;
  let at = start;
  for (; end - at > 16; at += 16) hash = mix(mix(hash, load<u64>(at)), load<u64>(at, 8));
  const free = at + 16 - end;
  hash = mix(hash, load<u64>(at) | load<u64>(free, padding));
  hash = mix(hash, load<u64>(at, 8) | load<u64>(free, padding + 8));
  return ((hash * MULTIPLIER) >> 32) as u32;
}

function prefetchTerms(missesSize: usize): void {
  const table = slots;
  const shift = 32 - tableBits;
  const lastSlot = table + (((1 << tableBits) - 1) << SLOT_BITS);
  let sum: u32 = 0;
  for (let miss: usize = 0; miss < missesSize; miss += 4)
    sum += load<u32>(table + ((load<u32>(miss, hashes) >> shift) << SLOT_BITS));
  for (let miss: usize = 0; miss < missesSize; miss += 4) {
    const hash = load<u32>(miss, hashes);
    const home = table + ((hash >> shift) << SLOT_BITS);
    // Nearly every term is in its home slot or the next. For any other, address 0 is loaded instead.
    const next = min(home + (1 << SLOT_BITS), lastSlot);
    const inNext = select<usize>(load<usize>(next, 4), 0, load<u32>(next) == hash);
    const term = select<usize>(load<usize>(home, 4), inNext, load<u32>(home) == hash);
    sum += load<u32>(term) + load<u32>(term, 60);
  }
  keepLoads(sum);
}

function hasText(term: Term, start: usize, length: u32): bool {
  if (term.length != length) return false;
  const bytes = term.bytes;
  let at: u32 = 0;
  for (; length - at > 16; at += 16) {
    if (v128.any_true(v128.xor(v128.load(bytes + at), v128.load(start + at)))) return false;
  }
  const difference = v128.xor(v128.load(bytes + at), v128.load(start + at));
  return !v128.any_true(v128.andnot(difference, v128.load(16 - (length - at), padding)));
}

function findOrInsert(start: usize, length: u32, hash: u32): Term {
  const mask = (1 << tableBits) - 1;
  let index = hash >> (32 - tableBits);
  let slot = slots + (index << SLOT_BITS);
  for (; load<usize>(slot, 4) != 0; slot = slots + ((++index & mask) << SLOT_BITS)) {
    if (load<u32>(slot) == hash && hasText(load<Term>(slot, 4), start, length)) return load<Term>(slot, 4);
  }
  const term = createTerm(start, length);
  store<u32>(slot, hash);
  store<Term>(slot, term, 4);
  if (3 * ++termCount > 2 << tableBits) growTable();
  return term;
}

/** A slot's index is the high bits of its hash, so both tables are walked in order. */
function growTable(): void {
  const old = slots;
  const oldSizeBits = tableBits++ + SLOT_BITS;
  const table = allocateClearBlock(oldSizeBits + 1);
  const mask = (1 << tableBits) - 1;
  for (let from = old; from < old + (1 << oldSizeBits); from += 1 << SLOT_BITS) {
    if (load<usize>(from, 4) == 0) continue;
    let index = load<u32>(from) >> (32 - tableBits);
    while (load<usize>(table + (index << SLOT_BITS), 4) != 0) index = (index + 1) & mask;
    store<u64>(table + (index << SLOT_BITS), load<u64>(from));
  }
  slots = table;
  releaseBlock(old, oldSizeBits);
}

/** A bit for each underscore in the 16 bytes from `at` that lies before `end`. */
function markUnderscores(at: usize, end: usize): u32 {
  const bits = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(UNDERSCORE)));
  return bits & ((1 << min<u32>((end - at) as u32, 16)) - 1);
}

function markLetters(start: usize, end: usize): u64 {
  let letters: u64 = 0;
  for (let at = start; at < end; at++) {
    const byte = load<u8>(at) as u32;
    const letter = (byte | 0x20) - 0x61;
    const digit = byte - 0x30;
    letters |= (u64(letter < 26) << letter) | (u64(digit < 10) << (32 + digit));
  }
  return letters;
}

function createTerm(start: usize, length: u32): Term {
  const end = start + length;
  let underscores: u32 = 0;
  for (let at = start; at < end; at += VECTOR_BYTES) underscores += popcnt(markUnderscores(at, end));
  const pieceCount = underscores == 0 ? 0 : underscores + 1;
  const tailSize = pieceCount == 0 ? offsetof<AtomTail>() : 4 * pieceCount;
  const term = changetype<Term>(allocateRecord(offsetof<Term>() + length + tailSize));
  v128.store(changetype<usize>(term), i8x16.splat(0));
  term.count = 0;
  term.length = length;
  term.pieceCount = pieceCount;
  copyBytes(term.bytes, start, length);
  if (pieceCount == 0) {
    const tail = changetype<AtomTail>(term.tail);
    tail.letters = markLetters(start, end);
    tail.piece = 0;
  }
  (pieceCount == 0 ? atoms : compounds).push<Term>(term);
  return term;
}

/** Splits the compounds added since the last call into their Pieces. */
export function splitNewCompounds(): void {
  let size: usize = 0;
  for (; splitSize < compounds.size; splitSize += 4) {
    const compound = load<Term>(compounds.start + splitSize);
    const end = compound.tail;
    let target = end;
    let from = compound.bytes;
    for (let block = from; block <= end; block += VECTOR_BYTES) {
      const lastEnd = select<u32>(1 << ((end - block) as u32), 0, end - block < VECTOR_BYTES);
      for (let ends = markUnderscores(block, end) | lastEnd; ends != 0; ends &= ends - 1) {
        store<usize>(size, from, batchStarts);
        from = block + ctz(ends);
        store<usize>(size, from++, batchEnds);
        store<usize>(size, target, pieceTargets);
        target += 4;
        size += 4;
        if (size < 4 * BATCH_LENGTH) continue;
        storePieces(size);
        size = 0;
      }
    }
  }
  storePieces(size);
}

function storePieces(size: usize): void {
  internBatch((size >> 2) as i32);
  for (let at: usize = 0; at < size; at += 4) {
    const piece = internPiece(load<Term>(at, batchTerms));
    piece.references++;
    store<Piece>(load<usize>(at, pieceTargets), piece);
  }
}
