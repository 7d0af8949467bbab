import type { FileRecord } from "../format/file-table";
import { IntList } from "./int-list";
import { KeyTable } from "./key-table";
import { ListLog } from "./list-log";
import { TermTable } from "./term-table";

/** Each term has two lists in `termPostings`: `LISTS_PER_TERM * id + ALONE` and `+ JOINED`. */
export const LISTS_PER_TERM = 2;
export const ALONE = 0;
export const JOINED = 1;

export const UNDERSCORE = 0x5f;

/** The in-memory inverted index of a segment being built, filled from documents or from other segments. */
export class SegmentDraft {
  readonly files: FileRecord[] = [];
  /** Both atoms and compounds. */
  readonly terms = new TermTable();
  readonly termPostings = new ListLog();
  readonly grams = new KeyTable();
  readonly gramPostings = new ListLog();
  /** Term `id` has the atoms in `pieces` from `pieceStarts[id]` to `pieceStarts[id + 1]`; an atom has none. */
  readonly pieceStarts = new IntList();
  readonly pieces = new IntList();

  constructor() {
    this.pieceStarts.push(0);
  }

  /** Splits the compounds added since the last call into their atoms. */
  splitNewTerms(): void {
    const { terms, pieces, pieceStarts } = this;

    for (let id = pieceStarts.length - 1; id < terms.size; id++) {
      this.split(terms.starts[id], terms.starts[id + 1]);
      pieceStarts.push(pieces.length);
    }
  }

  private split(start: number, end: number): void {
    // Interning may move the table to a larger buffer; this reference to the old one still holds the term.
    const { bytes, view } = this.terms;
    let from = start;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== UNDERSCORE) continue;
      this.pieces.push(this.terms.intern(view, from, at));
      from = at + 1;
    }
    if (from > start) this.pieces.push(this.terms.intern(view, from, end));
  }
}
