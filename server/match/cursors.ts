// Cursors walk a document's matches in order of their starts, and hold one match at a time.
import { findLineEnd, skipLineBreak } from "../documents/lines";
import { CARRIAGE_RETURN, type CodeUnits, LINE_FEED } from "../kernels/code-units";
import { type Extent, type Finder, NO_MATCH } from "./finder";

/** A match in a document's text. */
export interface Span extends Extent {
  /** The index of the query term that matched. */
  term: number;
}

/** It starts at the first match. After the last, `start` is NO_MATCH. */
export interface Cursor extends Span {
  /** Returns false after the last. */
  advance(): boolean;
  /** Moves to the first match that starts at or after an offset, if it can without visiting those before. */
  seek?(offset: number): void;
}

/** Matches that can be walked any number of times. Those of different terms may overlap. */
export interface Matches {
  /** No other term has a match among them. */
  readonly terms: readonly number[];
  /** True if none can take in a line break, so that the rest of a line may be passed over unseen. */
  readonly staysInLine?: boolean;
  walk(): Cursor;
}

/** Ranking and choosing lines each take a walk. In all but the densest files, this spares them a second scan. */
const MAX_REMEMBERED = 4096;

/** One term's matches. They do not overlap, and they are found only as far as some cursor has asked. */
export class TermMatches implements Matches {
  /** The start and end of each of the first matches. */
  readonly remembered: number[] = [];
  /** Finds those. Past them each cursor opens a finder of its own, since going back can cost a finder a new scan. */
  readonly find: Finder;

  constructor(
    readonly term: number,
    readonly units: CodeUnits,
    readonly open: () => Finder,
    readonly staysInLine = false,
  ) {
    this.find = open();
  }

  get isEmpty(): boolean {
    return (this.remembered.length > 0 ? this.remembered[0] : this.walk().start) === NO_MATCH;
  }

  get terms(): number[] {
    return this.isEmpty ? [] : [this.term];
  }

  walk(): Cursor {
    return new TermCursor(this);
  }
}

class TermCursor implements Cursor {
  start = -1;
  end = -1;
  readonly term: number;
  private find: Finder;
  private position = 0;
  /** The start of the line after the last one on which a match is known to lie. */
  private matchedUntil = 0;

  constructor(private readonly matches: TermMatches) {
    this.term = matches.term;
    this.find = matches.find;
    this.advance();
  }

  advance(): boolean {
    if (this.start === NO_MATCH) return false;
    const { remembered } = this.matches;
    if (this.position < remembered.length) {
      this.start = remembered[this.position];
      this.end = remembered[this.position + 1];
    } else {
      if (this.position === 2 * MAX_REMEMBERED) this.find = this.matches.open();
      if (!this.findNext()) this.start = this.end = NO_MATCH;
      if (this.position < 2 * MAX_REMEMBERED) remembered.push(this.start, this.end);
    }
    this.position += 2;
    return this.start !== NO_MATCH;
  }

  seek(offset: number): void {
    // What is remembered may have no gaps.
    while (this.start < offset && this.position <= 2 * MAX_REMEMBERED) this.advance();
    if (this.start < offset && !this.findNext(offset)) this.start = this.end = NO_MATCH;
  }

  /** An empty match counts only if it is the first on its line: it marks the line but highlights nothing. */
  private findNext(least = 0): boolean {
    const { find } = this;
    const { units } = this.matches;
    const previous = this.end > this.start ? this.end - 1 : this.start;
    const after = this.end > this.start ? this.end : stepOver(units, this.start);
    for (let from = Math.max(least, after); from <= units.length;) {
      if (!find(from, this)) return false;
      if (this.end > this.start) return true;
      if (previous >= this.matchedUntil)
        this.matchedUntil = skipLineBreak(units, findLineEnd(units, previous));
      if (this.start >= this.matchedUntil && !isAfterLastLine(units, this.start)) return true;
      from = stepOver(units, this.start);
    }
    return false;
  }
}

/** The offset after the character at `offset`. */
export function stepOver(units: CodeUnits, offset: number): number {
  return offset + ((units.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1);
}

function isAfterLastLine(units: CodeUnits, offset: number): boolean {
  const last = units.charCodeAt(offset - 1);
  return offset === units.length && (offset === 0 || last === LINE_FEED || last === CARRIAGE_RETURN);
}

/** Matches that start together come in the order of `parts`. */
export function mergeMatches(parts: Matches[]): Matches {
  if (parts.length === 1) return parts[0];
  const present = parts.filter(({ terms }) => terms.length > 0);
  if (present.length === 1) return present[0];
  return {
    terms: present.flatMap(({ terms }) => terms),
    staysInLine: present.every(({ staysInLine }) => staysInLine),
    walk: () => new MergedCursor(present.map((part) => part.walk())),
  };
}

class MergedCursor implements Cursor {
  start = NO_MATCH;
  end = NO_MATCH;
  term = -1;
  private current?: Cursor;

  constructor(private readonly cursors: Cursor[]) {
    this.advance();
  }

  advance(): boolean {
    this.current?.advance();
    this.chooseFirst();
    return this.start !== NO_MATCH;
  }

  seek(offset: number): void {
    for (const cursor of this.cursors) skipTo(cursor, offset);
    this.chooseFirst();
  }

  private chooseFirst(): void {
    const { cursors } = this;
    if (cursors.length === 0) return;
    let first = cursors[0];
    for (let at = 1; at < cursors.length; at++) if (cursors[at].start < first.start) first = cursors[at];
    this.current = first;
    this.start = first.start;
    this.end = first.end;
    this.term = first.term;
  }
}

/**
 * Leaves out overlaps, as a count and a replacement must. The leftmost match wins, then the longest: joining them
 * would make a match that no term has.
 */
export class DisjointCursor implements Cursor {
  start = -1;
  end = -1;
  term = -1;

  constructor(private readonly all: Cursor) {
    this.advance();
  }

  advance(): boolean {
    const { all } = this;
    while (all.start < this.end) all.advance();
    this.start = all.start;
    this.end = all.start === NO_MATCH ? NO_MATCH : -1;
    for (; all.start === this.start && all.start !== NO_MATCH; all.advance()) {
      if (all.end <= this.end) continue;
      this.end = all.end;
      this.term = all.term;
    }
    return this.start !== NO_MATCH;
  }
}

export function skipTo(cursor: Cursor, offset: number): void {
  if (cursor.start < offset) cursor.seek?.(offset);
  while (cursor.start < offset) cursor.advance();
}
