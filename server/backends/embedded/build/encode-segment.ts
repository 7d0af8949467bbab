import { zeroedInts } from "../../../platform/memory";
import { ATOMS_PER_BLOCK, AtomWriter, EMPTY_ATOM } from "../format/atoms";
import { CompoundWriter } from "../format/compounds";
import { writeFileTable } from "../format/file-table";
import { writeKeyedLists } from "../format/keyed-lists";
import {
  EDGE,
  gramFirst,
  gramKey,
  nextTrigram,
  partStartKey,
  gramSecond,
  startsKeyedPart,
} from "../format/keys";
import { writeBlockList, writePostings, type PackedLists } from "../format/lists";
import { writeSegment } from "../format/segment";
import { orderAtoms } from "./atom-order";
import { ensureCapacity } from "./int-list";
import { KeyTable } from "./key-table";
import { ListLog } from "./list-log";
import { ALONE, JOINED, LISTS_PER_TERM, type SegmentDraft } from "./segment-draft";
import type { TermTable } from "./term-table";

/** Uses the draft up. */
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
  const termToAtom = zeroedInts(terms.size);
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

/** Notes each block once per list. Blocks come in ascending order. */
class BlockLog {
  readonly log = new ListLog();
  private nextBlocks = zeroedInts(256);

  add(list: number, block: number): void {
    if (list >= this.nextBlocks.length) this.nextBlocks = ensureCapacity(this.nextBlocks, list + 1);
    if (this.nextBlocks[list] > block) return;
    this.nextBlocks[list] = block + 1;
    this.log.add(list, block);
  }
}
