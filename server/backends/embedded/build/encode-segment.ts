// Turns a segment draft into a segment's bytes: assigns atom ids, then writes the file table and four dictionaries.
import { ATOMS_PER_BLOCK, AtomWriter, EMPTY_ATOM } from "../format/atoms";
import { CompoundWriter } from "../format/compounds";
import { writeFileTable } from "../format/file-table";
import {
  EDGE,
  gramFirst,
  gramKey,
  gramSecond,
  lowerByte,
  nextTrigram,
  partStartKey,
  startsKeyedPart,
  writeKeyedLists,
} from "../format/keyed-lists";
import { writeBlockList, writePostings, type PackedLists } from "../format/lists";
import { writeSegment } from "../format/segment";
import { ensureCapacity } from "./int-list";
import { KeyTable } from "./key-table";
import { ListLog } from "./list-log";
import { ALONE, JOINED, LISTS_PER_TERM, type SegmentDraft } from "./segment-draft";
import type { TermTable } from "./term-table";

/** Atoms are sorted by this many leading bytes. */
const SORT_PREFIX_BYTES = 4;
/** How many ids a varint holds in one byte, and in two. */
const TIER_SIZES = [0x80, 0x4000];

/** Consumes the draft: it cannot be used afterwards. */
export function encodeSegment(draft: SegmentDraft): Buffer {
  draft.splitNewTerms();
  const postings = draft.termPostings.group(LISTS_PER_TERM * draft.terms.size);
  const gramPostings = draft.gramPostings.group(draft.grams.size);
  const atomTerms = orderAtoms(draft);
  renumberPieces(draft, atomTerms);
  const { compounds, compoundBlocks } = encodeCompounds(draft, postings, atomTerms.length);
  return writeSegment({
    files: writeFileTable(draft.files),
    atoms: encodeAtoms(draft.terms, atomTerms, postings, compoundBlocks),
    compounds,
    trigrams: encodeTrigrams(draft.terms, atomTerms),
    grams: writeKeyedLists(draft.grams.sortedKeys(gramKey), (out, key) =>
      writePostings(out, gramPostings, draft.grams.intern(gramFirst(key), gramSecond(key))),
    ),
  });
}

function renumberPieces({ terms, pieces }: SegmentDraft, atomTerms: Int32Array): void {
  const termToAtom = new Int32Array(terms.size);
  for (let atom = 0; atom < atomTerms.length; atom++) termToAtom[atomTerms[atom]] = atom;
  const { values, length } = pieces;
  for (let at = 0; at < length; at++) values[at] = termToAtom[values[at]];
}

function encodeCompounds(
  draft: SegmentDraft,
  postings: PackedLists,
  atomCount: number,
): { compounds: Buffer[]; compoundBlocks: PackedLists } {
  const starts = draft.pieceStarts.values;
  const atoms = draft.pieces.values;
  const writer = new CompoundWriter(atoms, postings);
  const blocks = new BlockLog();
  for (let id = 0; id < draft.terms.size; id++) {
    if (starts[id] === starts[id + 1]) continue;
    const block = writer.add(starts[id], starts[id + 1], LISTS_PER_TERM * id + ALONE);
    for (let at = starts[id]; at < starts[id + 1]; at++) blocks.add(atoms[at], block);
  }
  return { compounds: writer.finish(), compoundBlocks: blocks.log.group(atomCount) };
}

function encodeAtoms(
  terms: TermTable,
  atomTerms: Int32Array,
  postings: PackedLists,
  compoundBlocks: PackedLists,
): Buffer[] {
  const writer = new AtomWriter();
  for (let atom = 0; atom < atomTerms.length; atom++) {
    const id = atomTerms[atom];
    const lists = writer.begin();
    const alone = writePostings(lists, postings, LISTS_PER_TERM * id + ALONE);
    const joined = writePostings(lists, postings, LISTS_PER_TERM * id + JOINED);
    writer.end(
      terms.bytes,
      terms.starts[id],
      terms.starts[id + 1],
      alone,
      joined,
      writeBlockList(lists, compoundBlocks, atom),
    );
  }
  return writer.finish();
}

function encodeTrigrams({ bytes, starts }: TermTable, atomTerms: Int32Array): Buffer[] {
  const trigrams = new KeyTable();
  const blocks = new BlockLog();
  for (let atom = EMPTY_ATOM + 1; atom < atomTerms.length; atom++) {
    const block = Math.floor(atom / ATOMS_PER_BLOCK);
    const end = starts[atomTerms[atom] + 1];
    const start = starts[atomTerms[atom]];
    for (let at = start + 1, trigram = nextTrigram(EDGE, bytes[start]); at < end + 2; at++) {
      trigram = nextTrigram(trigram, at < end ? bytes[at] : EDGE);
      blocks.add(trigrams.intern(trigram, 0), block);
      if (startsKeyedPart(bytes, start, at, end)) {
        blocks.add(trigrams.intern(partStartKey(bytes[at], bytes[at + 1]), 0), block);
      }
    }
  }
  const lists = blocks.log.group(trigrams.size);
  return writeKeyedLists(
    trigrams.sortedKeys((trigram) => trigram),
    (out, key) => writeBlockList(out, lists, trigrams.intern(key, 0)),
  );
}

/** Builds block lists, recording each block once per list. Blocks must be added in ascending order. */
class BlockLog {
  readonly log = new ListLog();
  private nextBlocks: Int32Array = new Int32Array(256);

  add(list: number, block: number): void {
    if (list >= this.nextBlocks.length) this.nextBlocks = ensureCapacity(this.nextBlocks, list + 1);
    if (this.nextBlocks[list] > block) return;
    this.nextBlocks[list] = block + 1;
    this.log.add(list, block);
  }
}

/**
 * The term ids of the draft's atoms, in the order of their atom ids in the segment. The atoms that compounds refer to
 * most come first, since low ids take fewer bytes. Within a tier, atoms are sorted by their first bytes, which puts
 * similar atoms in the same blocks.
 */
function orderAtoms(draft: SegmentDraft): Int32Array {
  const { terms, pieces } = draft;
  const pieceStarts = draft.pieceStarts.values;
  const refCounts = new Int32Array(terms.size);
  for (let at = 0; at < pieces.length; at++) refCounts[pieces.values[at]]++;
  const ranked = refCounts.filter((count) => count > 0).sort();
  const [firstTierCutoff, secondTierCutoff] = TIER_SIZES.map((size) =>
    ranked.length < size ? 0 : ranked[ranked.length - size],
  );

  // Packs each atom into one 64-bit number (sort key high, term id low), so that the native sort can order them.
  const halves = new Int32Array(2 * terms.size);
  let count = 0;
  for (let id = 0; id < terms.size; id++) {
    if (pieceStarts[id] !== pieceStarts[id + 1]) continue;
    let key =
      id === EMPTY_ATOM ? 0 : refCounts[id] > firstTierCutoff ? 1 : refCounts[id] > secondTierCutoff ? 2 : 3;
    for (let at = terms.starts[id], end = at + SORT_PREFIX_BYTES; at < end; at++) {
      key = (key << 7) | (at < terms.starts[id + 1] ? lowerByte(terms.bytes[at]) & 0x7f : 0);
    }
    halves[2 * count] = id;
    halves[2 * count++ + 1] = key;
  }
  new BigUint64Array(halves.buffer, halves.byteOffset, count).sort();
  for (let atom = 0; atom < count; atom++) halves[atom] = halves[2 * atom];
  return halves.subarray(0, count);
}
