import type { ListAddress } from "../../../kernels/inverter";
import { AtomCursor } from "../format/atoms";
import type { ByteReader } from "../format/bytes";
import { CompoundCursor } from "../format/compounds";
import { PageCache, type SegmentSource } from "../format/container";
import { gramFirst, gramSecond, visitKeyedLists } from "../format/keyed-lists";
import { postingDocId, nextPosting, prominentBit, postingTf } from "../format/lists";
import { Segment } from "../format/segment";
import { SegmentDraft } from "./segment-draft";

export interface MergeInput {
  id: string;
  source: SegmentSource;
  deleted: number[];
}

/** A small cache is enough: a merge reads each section sequentially. */
const CACHED_PAGES = 16;
const DELETED = -1;
const UNDERSCORE = 0x5f;

/** Merges the inputs' live documents into one segment. It reads only the segments, not the original files. */
export function mergeSegments(inputs: MergeInput[]): Buffer {
  const draft = new SegmentDraft();
  const cache = new PageCache(CACHED_PAGES);
  for (const { id, source, deleted } of inputs)
    new SegmentCopier(new Segment(id, source, cache), deleted, draft).copy();
  return draft.encode();
}

/** Adds one segment's live documents, terms and postings to a draft. */
class SegmentCopier {
  /** Maps each doc id of the input to its doc id in the draft, or to DELETED. */
  private readonly docIdMap: Int32Array;
  /** Every atom, each followed by an underscore. Atom `id` starts at `atomStarts[id]`. */
  private readonly atomBytes: Buffer;
  private readonly atomStarts = [0];
  private compoundBytes = Buffer.alloc(0);

  constructor(
    private readonly segment: Segment,
    deleted: number[],
    private readonly draft: SegmentDraft,
  ) {
    this.docIdMap = new Int32Array(segment.files.count);
    for (const docId of deleted) this.docIdMap[docId] = DELETED;
    // An atom's entry is at least one byte longer than its text.
    this.atomBytes = Buffer.alloc(segment.atoms.entries.size);
  }

  copy(): void {
    const { segment, draft, docIdMap } = this;
    docIdMap.forEach((mapped, docId) => {
      if (mapped !== DELETED) docIdMap[docId] = draft.files.push(segment.files.record(docId)) - 1;
    });
    for (let block = 0; block < segment.atoms.count; block++) this.copyAtoms(block);
    for (let block = 0; block < segment.compounds.count; block++) this.copyCompounds(block);
    visitKeyedLists(segment.grams, (key, list) =>
      this.copyPostings(list, () => draft.inverter.internGram(gramFirst(key), gramSecond(key))),
    );
  }

  private copyAtoms(block: number): void {
    const { atomBytes, atomStarts } = this;
    const { inverter } = this.draft;
    const atom = new AtomCursor(this.segment.atoms, block);
    const internAlone = (): ListAddress => inverter.internTerm(atom.bytes, atom.start, atom.end);
    const internJoined = (): ListAddress => inverter.internPiece(atom.bytes, atom.start, atom.end);
    while (atom.next()) {
      let end = atomStarts[atom.id];
      for (let at = atom.start; at < atom.end; at++) atomBytes[end++] = atom.bytes[at];
      atomBytes[end] = UNDERSCORE;
      atomStarts.push(end + 1);
      this.copyPostings(atom.alone(), internAlone);
      this.copyPostings(atom.joined(), internJoined);
    }
  }

  private copyCompounds(block: number): void {
    const compound = new CompoundCursor(this.segment.compounds, block);
    const intern = (): ListAddress => this.internCompound(compound);
    while (compound.next()) this.copyPostings(compound.postings(), intern);
  }

  private internCompound(compound: CompoundCursor): ListAddress {
    const { atomBytes, atomStarts } = this;
    let length = 0;
    for (let index = 0; index < compound.length; index++) {
      const start = atomStarts[compound.atoms[index]];
      const end = atomStarts[compound.atoms[index] + 1];
      if (length + end - start > this.compoundBytes.length)
        this.compoundBytes = Buffer.concat([this.compoundBytes], 2 * (length + end - start));
      for (let at = start; at < end; at++) this.compoundBytes[length++] = atomBytes[at];
    }
    return this.draft.inverter.internTerm(this.compoundBytes, 0, length - 1);
  }

  /** Calls `intern` for the draft's list only if a document is live, so that a term with none is dropped. */
  private copyPostings(stored: ByteReader, intern: () => ListAddress): void {
    let list: ListAddress | undefined;
    for (let posting = 0; stored.hasMore;) {
      posting = nextPosting(stored, posting);
      const docId = this.docIdMap[postingDocId(posting)];
      if (docId !== DELETED)
        this.draft.inverter.appendPosting(
          (list ??= intern()),
          docId,
          postingTf(posting),
          prominentBit(posting),
        );
    }
  }
}
