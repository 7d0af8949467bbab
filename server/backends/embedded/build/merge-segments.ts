import { AtomCursor } from "../format/atoms";
import { ByteWriter, type ByteReader } from "../format/bytes";
import { CompoundCursor } from "../format/compounds";
import { PageCache, type SegmentSource } from "../format/container";
import { gramFirst, gramSecond } from "../format/keyed-lists";
import { postingDocId, nextPosting, packPosting, prominentBit, postingTf } from "../format/lists";
import { Segment } from "../format/segment";
import { encodeSegment } from "./encode-segment";
import { IntList } from "./int-list";
import type { ListLog } from "./list-log";
import { ALONE, JOINED, LISTS_PER_TERM, SegmentDraft, UNDERSCORE } from "./segment-draft";
import { READ_AHEAD, toDataView } from "./term-table";

export interface MergeInput {
  id: string;
  source: SegmentSource;
  deleted: number[];
}

/** A small cache is enough: a merge reads each section sequentially. */
const CACHED_PAGES = 16;
const DELETED = -1;

/** Merges the inputs' live documents into one segment. It reads only the segments, not the original files. */
export function mergeSegments(inputs: MergeInput[]): Buffer {
  const draft = new SegmentDraft();
  const cache = new PageCache(CACHED_PAGES);
  for (const { id, source, deleted } of inputs)
    new SegmentCopier(new Segment(id, source, cache), deleted, draft).copy();
  return encodeSegment(draft);
}

/** Adds one segment's live documents, terms and postings to a draft. */
class SegmentCopier {
  /** Maps each doc id of the input to its doc id in the draft, or to DELETED. */
  private readonly docIdMap: Int32Array;
  /** The current list's postings, remapped and without deleted documents. */
  private readonly livePostings = new IntList();
  /** Atom `id` is `atomBytes` from `atomStarts[id]` to `atomStarts[id + 1]`. */
  private readonly atomBytes = new ByteWriter();
  private readonly atomStarts = new IntList();
  private term = Buffer.alloc(0);
  private termView = toDataView(this.term);

  constructor(
    private readonly segment: Segment,
    deleted: number[],
    private readonly draft: SegmentDraft,
  ) {
    this.docIdMap = new Int32Array(segment.files.count);
    for (const docId of deleted) this.docIdMap[docId] = DELETED;
  }

  copy(): void {
    const { segment, draft, docIdMap } = this;
    docIdMap.forEach((mapped, docId) => {
      if (mapped !== DELETED) docIdMap[docId] = draft.files.push(segment.files.record(docId)) - 1;
    });
    this.copyAtoms();
    this.copyCompounds();
    segment.grams.range(0, Number.MAX_SAFE_INTEGER, (key, offset, size) => {
      if (this.remapPostings(segment.grams.read(offset, size)))
        this.write(draft.gramPostings, draft.grams.intern(gramFirst(key), gramSecond(key)));
    });
  }

  private copyAtoms(): void {
    const { atoms } = this.segment;
    this.atomStarts.push(0);
    for (let block = 0; block < atoms.count; block++) {
      for (const atom = new AtomCursor(atoms, block); atom.next();) {
        this.atomBytes.copy(atom.bytes, atom.start, atom.end);
        this.atomStarts.push(this.atomBytes.length);
        if (this.remapPostings(atom.alone()))
          this.writeTerm(this.append(0, atom.bytes, atom.start, atom.end), ALONE);
        if (this.remapPostings(atom.joined()))
          this.writeTerm(this.append(0, atom.bytes, atom.start, atom.end), JOINED);
      }
    }
  }

  private copyCompounds(): void {
    const { compounds } = this.segment;
    const bytes = this.atomBytes.finish();
    const starts = this.atomStarts.values;
    for (let block = 0; block < compounds.count; block++) {
      for (const compound = new CompoundCursor(compounds, block); compound.next();) {
        if (!this.remapPostings(compound.postings())) continue;
        let length = 0;
        for (let index = 0; index < compound.length; index++) {
          if (index > 0) this.term[length++] = UNDERSCORE;
          length = this.append(
            length,
            bytes,
            starts[compound.atoms[index]],
            starts[compound.atoms[index] + 1],
          );
        }
        this.writeTerm(length, ALONE);
      }
    }
  }

  /** Appends bytes to the term buffer at `length`, and returns the new length. */
  private append(length: number, bytes: Uint8Array, start: number, end: number): number {
    const needed = length + end - start + READ_AHEAD;
    if (needed > this.term.length) {
      this.term = Buffer.concat([this.term], 2 * needed);
      this.termView = toDataView(this.term);
    }
    for (let at = start; at < end; at++) this.term[length++] = bytes[at];
    return length;
  }

  /** Fills `livePostings` from a stored list. Returns false if all of its documents are deleted. */
  private remapPostings(list: ByteReader): boolean {
    this.livePostings.length = 0;
    for (let posting = 0; list.hasMore;) {
      posting = nextPosting(list, posting);
      const docId = this.docIdMap[postingDocId(posting)];
      if (docId !== DELETED)
        this.livePostings.push(packPosting(docId, postingTf(posting), prominentBit(posting)));
    }
    return this.livePostings.length > 0;
  }

  private writeTerm(length: number, role: number): void {
    this.write(
      this.draft.termPostings,
      LISTS_PER_TERM * this.draft.terms.intern(this.termView, 0, length) + role,
    );
  }

  private write(log: ListLog, list: number): void {
    for (let at = 0; at < this.livePostings.length; at++) log.add(list, this.livePostings.values[at]);
  }
}
