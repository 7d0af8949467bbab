import { AtomCursor } from "../format/atoms";
import { partStartKey } from "../format/keys";
import type { Segment } from "../format/segment";
import type { AtomPattern } from "./atom-pattern";
import { BitSet } from "./bit-set";
import { addBlocks, findBlocksInAtLeast, intersectBlockList, readBlockList } from "./block-sets";
import { EMPTY_SET, union } from "./sorted-sets";

/** More lists than this seldom remove another block. */
const MAX_TRIGRAM_LISTS = 4;
/** Searching a block takes about as long as reading this much of a list that might remove it. */
const LIST_BYTES_PER_BLOCK = 200;
/** A swap of two neighbours spoils this many trigrams, and no edit spoils more. */
const TRIGRAMS_PER_EDIT = 4;

export function visitAtoms(segment: Segment, blocks: Int32Array, visit: (atom: AtomCursor) => void): void {
  for (const block of blocks)
    for (const atom = new AtomCursor(segment.atoms, block); atom.next();) visit(atom);
}

/** Visits at least the atoms that hold the pattern. Searching a block's bytes is quicker than reading each entry. */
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

/** The blocks that may have an atom that holds the pattern. */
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
 * The blocks that may have an atom, or a part of one, that starts with a text of three bytes or more. It is given as a pattern
 * without anchors, and as one anchored at its start.
 */
export function findPartBlocks(segment: Segment, pattern: AtomPattern, atStart: AtomPattern): Int32Array {
  const starts = segment.trigrams.get(partStartKey(pattern.needle[0], pattern.needle[1]));
  const inner = starts ? intersectBlockList(findBlocks(segment, pattern), starts) : EMPTY_SET;
  return union([findBlocks(segment, atStart), inner], segment.atoms.count);
}

/** The blocks that may have an atom that holds the pattern with so many edits; undefined if any may. */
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
