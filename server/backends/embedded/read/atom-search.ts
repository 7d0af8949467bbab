// Finds atoms by substring. The trigram dictionary narrows the search to some blocks of atoms, which are then
// scanned.
import { AtomCursor } from "../format/atoms";
import type { ByteReader } from "../format/bytes";
import { partStartKey } from "../format/keyed-lists";
import type { Segment } from "../format/segment";
import type { AtomPattern } from "./atom-pattern";
import { BitSet, EMPTY_SET, union } from "./int-sets";

/** Intersecting more block lists than this rarely eliminates another block. */
const MAX_TRIGRAM_LISTS = 4;
/** Scanning a block takes about as long as reading this many bytes of a block list that might eliminate it. */
const LIST_BYTES_PER_BLOCK = 200;
/** The most trigrams that one edit can change. A transposition changes this many. */
const TRIGRAMS_PER_EDIT = 4;

export function visitAtoms(segment: Segment, blocks: Int32Array, visit: (atom: AtomCursor) => void): void {
  for (const block of blocks)
    for (const atom = new AtomCursor(segment.atoms, block); atom.next();) visit(atom);
}

/**
 * Visits every atom that contains the pattern, and possibly others. It searches a block's raw bytes, which is faster
 * than decoding each entry.
 */
export function visitCandidateAtoms(
  segment: Segment,
  pattern: AtomPattern,
  visit: (atom: AtomCursor) => void,
  blocks = findBlocks(segment, pattern),
): void {
  const { search } = pattern;
  for (let index = 0; index < blocks.length; index++) {
    const atom = new AtomCursor(segment.atoms, blocks[index]);
    const { entries } = atom;
    for (let at; (at = search.find(entries.bytes, entries.at, entries.end)) >= 0 && atom.skipTo(at);)
      visit(atom);
  }
}

/** The blocks that may have an atom that contains the pattern. */
export function findBlocks(segment: Segment, pattern: AtomPattern): Int32Array {
  const { trigrams } = segment;
  const keys = pattern.trigrams();
  if (keys.length === 0) {
    const [first, second] = pattern.anchored() as [number, number?];
    const blocks = new BitSet(segment.atoms.count);
    const from = (first << 16) | ((second ?? 0) << 8);
    trigrams.range(from, from | (second === undefined ? 0xffff : 0xff), (_, offset, size) =>
      addBlocks(blocks, trigrams.read(offset, size)),
    );
    return blocks.toArray();
  }
  const lists: { offset: number; size: number }[] = [];
  for (const [index, key] of keys.entries()) {
    trigrams.range(key, key, (_, offset, size) => lists.push({ offset, size }));
    if (lists.length === index) return EMPTY_SET;
  }
  let blocks: Int32Array | undefined;
  for (const { offset, size } of lists
    .sort((left, right) => left.size - right.size)
    .slice(0, MAX_TRIGRAM_LISTS)) {
    if (blocks && size > LIST_BYTES_PER_BLOCK * (blocks.length - 1)) break;
    const list = trigrams.read(offset, size);
    blocks = blocks ? intersectBlockList(blocks, list) : readBlockList(list);
  }
  return blocks ?? EMPTY_SET;
}

/**
 * The blocks that may have an atom, or a part of one, that starts with a text of at least three bytes. `pattern` is
 * that text unanchored, and `atStart` is the same text anchored at its start.
 */
export function findPartBlocks(segment: Segment, pattern: AtomPattern, atStart: AtomPattern): Int32Array {
  const starts = segment.trigrams.get(partStartKey(pattern.needle[0], pattern.needle[1]));
  const inner = starts ? intersectBlockList(findBlocks(segment, pattern), starts) : EMPTY_SET;
  return union([findBlocks(segment, atStart), inner], segment.atoms.count);
}

/**
 * The blocks that may have an atom that contains the pattern within `edits` edits. Undefined if trigrams cannot
 * narrow it.
 */
export function findFuzzyBlocks(
  segment: Segment,
  pattern: AtomPattern,
  edits: number,
): Int32Array | undefined {
  const keys = pattern.trigrams();
  const intact = keys.length - TRIGRAMS_PER_EDIT * edits;
  // Outside ASCII one edit changes several bytes.
  if (intact < 1 || pattern.needle.some((byte) => byte > 0x7f)) return undefined;
  const lists = keys.flatMap((key) => segment.trigrams.get(key) ?? []);
  return findBlocksInAtLeast(intact, lists, segment.atoms.count);
}

export function allBlocks(segment: Segment): Int32Array {
  return new Int32Array(segment.atoms.count).map((_, block) => block);
}

function readBlockList(list: ByteReader): Int32Array {
  const blocks = new Int32Array(list.end - list.at);
  let count = 0;
  for (let block = 0; list.hasMore;) blocks[count++] = block += list.varint();
  return blocks.subarray(0, count);
}

/** Intersects `blocks` with a stored list in place, which avoids an allocation per list. */
function intersectBlockList(blocks: Int32Array, list: ByteReader): Int32Array {
  let count = 0;
  for (let at = 0, block = 0; at < blocks.length && list.hasMore;) {
    block += list.varint();
    while (at < blocks.length && blocks[at] < block) at++;
    if (at < blocks.length && blocks[at] === block) blocks[count++] = blocks[at++];
  }
  return blocks.subarray(0, count);
}

export function addBlocks(blocks: BitSet, list: ByteReader): void {
  for (let block = 0; list.hasMore;) blocks.add((block += list.varint()));
}

/** The blocks that occur in at least `minLists` of the lists. */
function findBlocksInAtLeast(minLists: number, lists: ByteReader[], blockCount: number): Int32Array {
  const counts = new Uint8Array(blockCount);
  const blocks = new BitSet(blockCount);
  for (const list of lists)
    for (let block = 0; list.hasMore;) if (++counts[(block += list.varint())] === minLists) blocks.add(block);
  return blocks.toArray();
}
