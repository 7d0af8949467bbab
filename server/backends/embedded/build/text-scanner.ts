import { isAscii } from "node:buffer";
import { CJK } from "../../../text/tokens";
import { EMPTY_ATOM } from "../format/atoms";
import { packPosting } from "../format/lists";
import { ensureCapacity } from "./int-list";
import type { ListLog } from "./list-log";
import { ALONE, JOINED, LISTS_PER_TERM, type SegmentDraft } from "./segment-draft";
import { toDataView } from "./term-table";
import {
  codePointAt,
  findTokenEdges,
  isWordByte,
  CLASS_BYTES,
  STRIDE,
  utf8Length,
  WINDOW,
  toClassBytes,
} from "./token-edges";

/** A count is tf << 1 | prominent. These are the increments for one occurrence, and for marking a term prominent. */
export const OCCURRENCE = 2;
export const PROMINENT = 1;

const LINE_FEED = 0x0a;
const LETTERS_AND_DIGITS = [...Buffer.from("abcdefghijklmnopqrstuvwxyz0123456789")];
const LAST_DIGIT = 0x39;
const CASE_DISTANCE = 0x20;
const CJK_CLASS_BYTE = CLASS_BYTES[CJK];

/** Tokenizes one document at a time, counts its term frequencies, and adds them to a draft as postings. */
export class TextScanner {
  private readonly terms = new TermCounter();
  private readonly joined = new TermCounter();
  private readonly grams = new TermCounter();
  private readonly edges = new Int32Array(2 * WINDOW + 2);
  private bytes = Buffer.alloc(0);
  private view = toDataView(this.bytes);

  constructor(private readonly draft: SegmentDraft) {}

  /**
   * Adds `count` (OCCURRENCE or PROMINENT) for each token of folded text. Returns its length in words and CJK
   * characters.
   */
  scan(text: string | Buffer, count: number): number {
    const { edges } = this;
    const bytes = this.load(text);
    const classes = isAscii(bytes) ? bytes : toClassBytes(bytes);
    const view = toDataView(classes);
    const end = bytes.length - STRIDE + 1;
    let length = 0;
    for (let from = 0, open = 0; from < end; from += WINDOW) {
      const found = findTokenEdges(view, from, Math.min(end, from + WINDOW), edges, open);
      length += this.countTokens(classes, found & ~1, count);
      // A token that continues into the next window carries its start offset over.
      open = found & 1;
      if (open) edges[0] = edges[found - 1];
    }
    if (count === OCCURRENCE) this.addLetterGrams(bytes);
    return length;
  }

  /** Ends a document: its counts become postings. */
  finishFile(docId: number): void {
    const { draft } = this;
    draft.splitNewTerms();
    this.countPieces();
    this.terms.flush(docId, draft.termPostings, LISTS_PER_TERM, ALONE);
    this.joined.flush(docId, draft.termPostings, LISTS_PER_TERM, JOINED);
    this.grams.flush(docId, draft.gramPostings, 1, 0);
  }

  /** Each occurrence of a compound also counts in the joined postings of its atoms. */
  private countPieces(): void {
    const { draft, terms, joined } = this;
    const starts = draft.pieceStarts.values;
    const pieces = draft.pieces.values;
    joined.reserve(draft.terms.size);
    for (let index = 0; index < terms.touchedCount; index++) {
      const id = terms.touched[index];
      const count = terms.counts[id];
      if (count < OCCURRENCE || starts[id] === starts[id + 1]) continue;
      joined.add(EMPTY_ATOM, count & ~PROMINENT);
      for (let at = starts[id]; at < starts[id + 1]; at++)
        if (pieces[at] !== EMPTY_ATOM) joined.add(pieces[at], count);
    }
  }

  /**
   * Gives each ASCII letter and digit a gram. One letter can be in half of all atoms, too many to visit per
   * keystroke.
   */
  private addLetterGrams(bytes: Buffer): void {
    const { grams } = this;
    for (const byte of LETTERS_AND_DIGITS) {
      if (!bytes.includes(byte) && !(byte > LAST_DIGIT && bytes.includes(byte - CASE_DISTANCE))) continue;
      const id = this.draft.grams.intern(byte, 0);
      grams.reserve(id + 1);
      if (grams.counts[id] === 0) grams.add(id, OCCURRENCE);
    }
  }

  /**
   * Copies the text to a padded buffer. The padding allows reads past the end and, being white space, ends the last
   * token.
   */
  private load(text: string | Buffer): Buffer {
    const size = Buffer.byteLength(text);
    if (size + STRIDE > this.bytes.length) {
      this.bytes = Buffer.alloc(size + (size >> 2) + 1024);
      this.view = toDataView(this.bytes);
    }
    if (typeof text === "string") this.bytes.write(text);
    else text.copy(this.bytes);
    return this.bytes.fill(LINE_FEED, size, size + STRIDE).subarray(0, size + STRIDE);
  }

  private countTokens(classes: Buffer, edgeCount: number, count: number): number {
    const { edges, view, terms } = this;
    const table = this.draft.terms;
    terms.reserve(table.size + edgeCount);
    let length = 0;
    for (let edge = 0; edge < edgeCount; edge += 2) {
      const start = edges[edge];
      const first = classes[start];
      if (first === CJK_CLASS_BYTE) length += this.countGrams(start, edges[edge + 1], count);
      else {
        length += isWordByte(first);
        terms.add(table.intern(view, start, edges[edge + 1]), count);
      }
    }
    return length;
  }

  private countGrams(start: number, end: number, count: number): number {
    const { bytes, grams } = this;
    const table = this.draft.grams;
    grams.reserve(table.size + end - start);
    let characters = 0;
    for (let at = start, previous = 0; at < end; at += utf8Length(bytes[at]), characters++) {
      const character = codePointAt(bytes, at);
      grams.add(table.intern(character, 0), count);
      if (previous !== 0) grams.add(table.intern(previous, character), count);
      previous = character;
    }
    return characters;
  }
}

/** The term frequencies of the current document, by term id. `touched` lists the ids that have a count. */
class TermCounter {
  counts: Int32Array = new Int32Array(256);
  touched: Int32Array = new Int32Array(256);
  touchedCount = 0;

  /** Makes room for the ids below `size`. */
  reserve(size: number): void {
    this.counts = ensureCapacity(this.counts, size);
    this.touched = ensureCapacity(this.touched, size + 1);
  }

  add(id: number, count: number): void {
    const before = this.counts[id];
    // Appends the id only if it is new, without an unpredictable branch.
    this.touched[this.touchedCount] = id;
    this.touchedCount += (before - 1) >>> 31;
    this.counts[id] = (before + (count & ~PROMINENT)) | (count & PROMINENT);
  }

  /** Turns the counts into postings of `docId`, in the lists `stride * id + offset`, and clears them. */
  flush(docId: number, log: ListLog, stride: number, offset: number): void {
    const { counts, touched } = this;
    for (let index = 0; index < this.touchedCount; index++) {
      const id = touched[index];
      // A term can be marked prominent without occurring, since a heading's span may cut a token in two.
      if (counts[id] >= OCCURRENCE)
        log.add(stride * id + offset, packPosting(docId, counts[id] >> 1, counts[id] & PROMINENT));
      counts[id] = 0;
    }
    this.touchedCount = 0;
  }
}
