import { AtomCursor } from "../format/atoms";
import { ByteWriter, type ByteReader } from "../format/bytes";
import { CompoundCursor } from "../format/compounds";
import { firstOfGram, secondOfGram } from "../format/keys";
import { fileOf, nextPosting, postingOf, prominentOf, usesOf } from "../format/lists";
import { PageCache } from "../format/page-cache";
import { Segment } from "../format/segment";
import type { Source } from "../format/source";
import { encodeSegment } from "./encode-segment";
import { IntList } from "./int-list";
import type { ListLog } from "./list-log";
import { ALONE, JOINED, LISTS_PER_TERM, SegmentDraft, UNDERSCORE } from "./segment-draft";
import { READ_AHEAD, viewOf } from "./term-table";

export interface MergeInput {
  id: string;
  source: Source;
  deleted: number[];
}

/** A merge reads each section from start to end. */
const CACHED_PAGES = 16;
const DELETED = -1;

/** One segment of the inputs' files that are not deleted, made without reading any of those files. */
export function mergeSegments(inputs: MergeInput[]): Buffer {
  const draft = new SegmentDraft();
  const cache = new PageCache(CACHED_PAGES);
  for (const { id, source, deleted } of inputs)
    new SegmentCopier(new Segment(id, source, cache), deleted, draft).copy();
  return encodeSegment(draft);
}

class SegmentCopier {
  private readonly newNumbers: Int32Array;
  /** The postings that survive of the list at hand. */
  private readonly kept = new IntList();
  /** Atom `id` is `atomBytes` from `atomStarts[id]` to `atomStarts[id + 1]`. */
  private readonly atomBytes = new ByteWriter();
  private readonly atomStarts = new IntList();
  private term = Buffer.alloc(0);
  private termView = viewOf(this.term);

  constructor(
    private readonly segment: Segment,
    deleted: number[],
    private readonly draft: SegmentDraft,
  ) {
    this.newNumbers = new Int32Array(segment.files.count);
    for (const file of deleted) this.newNumbers[file] = DELETED;
  }

  copy(): void {
    const { segment, draft, newNumbers } = this;
    newNumbers.forEach((number, file) => {
      if (number !== DELETED) newNumbers[file] = draft.files.push(segment.files.recordOf(file)) - 1;
    });
    this.copyAtoms();
    this.copyCompounds();
    segment.grams.range(0, Number.MAX_SAFE_INTEGER, (key, offset, size) => {
      if (this.keep(segment.grams.read(offset, size)))
        this.write(draft.gramPostings, draft.grams.idOf(firstOfGram(key), secondOfGram(key)));
    });
  }

  private copyAtoms(): void {
    const { atoms } = this.segment;
    this.atomStarts.push(0);
    for (let block = 0; block < atoms.count; block++) {
      for (const atom = new AtomCursor(atoms, block); atom.next();) {
        this.atomBytes.copy(atom.bytes, atom.start, atom.end);
        this.atomStarts.push(this.atomBytes.length);
        if (this.keep(atom.alone())) this.writeTerm(this.append(0, atom.bytes, atom.start, atom.end), ALONE);
        if (this.keep(atom.joined()))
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
        if (!this.keep(compound.postings())) continue;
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

  /** Adds bytes to the term being spelled, and returns its new length. */
  private append(length: number, bytes: Uint8Array, start: number, end: number): number {
    const needed = length + end - start + READ_AHEAD;
    if (needed > this.term.length) {
      this.term = Buffer.concat([this.term], 2 * needed);
      this.termView = viewOf(this.term);
    }
    for (let at = start; at < end; at++) this.term[length++] = bytes[at];
    return length;
  }

  private keep(list: ByteReader): boolean {
    this.kept.length = 0;
    for (let posting = 0; list.hasMore;) {
      posting = nextPosting(list, posting);
      const file = this.newNumbers[fileOf(posting)];
      if (file !== DELETED) this.kept.push(postingOf(file, usesOf(posting), prominentOf(posting)));
    }
    return this.kept.length > 0;
  }

  private writeTerm(length: number, role: number): void {
    this.write(
      this.draft.termPostings,
      LISTS_PER_TERM * this.draft.terms.idOf(this.termView, 0, length) + role,
    );
  }

  private write(log: ListLog, list: number): void {
    for (let at = 0; at < this.kept.length; at++) log.add(list, this.kept.values[at]);
  }
}
