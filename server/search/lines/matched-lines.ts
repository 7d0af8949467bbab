import { findLineEnd, skipLineBreak } from "../../documents/lines";
import type { CodeUnits } from "../../kernels/code-units";
import { type Cursor, type Matches, skipTo, type Span } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";

/**
 * Walks the lines that have a match, or a part of one. It gives no line numbers: counting lines costs more than
 * finding the matched ones.
 */
export class MatchedLines {
  /** The offset of the line's first match, or of its start if that match began on an earlier line. */
  anchor = 0;
  end = 0;
  /** Of the matches that began on earlier lines and reach this one, the one that ends last. */
  carried?: Span;
  /** While `hasMatch`, the next match that starts on this line. Move on with `skipMatch`. */
  readonly cursor: Cursor;
  private nextLine = 0;
  private furthest?: Span;

  constructor(
    private readonly units: CodeUnits,
    private readonly matches: Matches,
  ) {
    this.cursor = matches.walk();
  }

  get hasMatch(): boolean {
    return this.cursor.start < this.nextLine;
  }

  /** Returns false after the last match of the text. */
  skipMatch(): boolean {
    const { start, end, term } = this.cursor;
    if (end > this.nextLine && end > (this.furthest?.end ?? 0)) this.furthest = { start, end, term };
    return this.cursor.advance();
  }

  next(): boolean {
    if (this.matches.staysInLine) skipTo(this.cursor, this.nextLine);
    while (this.hasMatch) this.skipMatch();
    const { units, furthest, nextLine, cursor } = this;
    this.carried = furthest && furthest.end > nextLine ? furthest : undefined;
    if (!this.carried && cursor.start === NO_MATCH) return false;
    this.anchor = this.carried ? nextLine : cursor.start;
    this.end = findLineEnd(units, this.anchor);
    this.nextLine = skipLineBreak(units, this.end);
    return true;
  }
}

export function countMatchedLines(units: CodeUnits, matches: Matches): number {
  let count = 0;
  for (const lines = new MatchedLines(units, matches); lines.next();) count++;
  return count;
}
