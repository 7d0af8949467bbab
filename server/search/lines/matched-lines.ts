import type { Heading } from "../../documents/outline/headings";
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

/** What makes a line preferred: a match in a heading, or a prominent one, such as a definition. */
interface Preference {
  headings: Heading[];
  prominent?: (span: Span) => boolean;
}

/**
 * Counts the matched lines, and chooses the best `count`: most distinct terms wins, then preferred, then earliest.
 * `chosen` has their ranks among the matched lines, ascending, and is left out if there are no more than that.
 */
export function chooseLines(
  units: CodeUnits,
  matches: Matches,
  count: number,
  preference: Preference,
): { lineCount: number; chosen?: number[] } {
  const { headings, prominent } = preference;
  /** The first lines of each rating, which is twice a line's distinct terms, plus one if it is preferred. */
  const ranksByRating: (number[] | undefined)[] = [];
  const lastRankByTerm: number[] = [];
  const lines = new MatchedLines(units, matches);
  const maxTerms = matches.terms.length;
  let rank = 0;
  for (let nextHeading = 0; lines.next(); rank++) {
    const { carried, cursor } = lines;
    while (nextHeading < headings.length && headings[nextHeading].end <= lines.anchor) nextHeading++;
    let isPreferred = nextHeading < headings.length && headings[nextHeading].start < lines.end;
    let termCount = carried ? 1 : 0;
    if (carried) lastRankByTerm[carried.term] = rank;
    for (; lines.hasMatch; lines.skipMatch()) {
      if (lastRankByTerm[cursor.term] !== rank) termCount++;
      lastRankByTerm[cursor.term] = rank;
      isPreferred ||= prominent?.(cursor) ?? false;
      if (termCount === maxTerms && (isPreferred || !prominent)) break;
    }
    const ranks = (ranksByRating[2 * termCount + Number(isPreferred)] ??= []);
    if (ranks.length < count) ranks.push(rank);
  }
  if (rank <= count) return { lineCount: rank };
  const best = ranksByRating.toReversed().flatMap((ranks) => ranks ?? []);
  return { lineCount: rank, chosen: best.slice(0, count).sort((left, right) => left - right) };
}
