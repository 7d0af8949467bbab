import type { Heading } from "../../documents/outline/headings";
import { findLineEnd, skipLineBreak } from "../../documents/lines";
import type { CodeUnits } from "../../kernels/code-units";
import type { Cursor, Matches, Span } from "../../match/cursors";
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
    matches: Matches,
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
  headings: () => Heading[];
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
  const linesByTermCount = new Array<number>(matches.terms.length + 1).fill(0);
  const first = new LineRater(units, matches);
  while (first.next()) linesByTermCount[first.termCount]++;
  const lineCount = first.rank + 1;
  if (lineCount <= count) return { lineCount };

  let threshold = linesByTermCount.length - 1;
  let room = count;
  while (linesByTermCount[threshold] <= room) room -= linesByTermCount[threshold--];
  // Preference only breaks ties at the threshold.
  const headings = room > 0 ? preference.headings() : [];
  const prominent = room > 0 ? preference.prominent : undefined;
  const mayPrefer = headings.length > 0 || prominent !== undefined;
  const [better, preferred, plain]: number[][] = [[], [], []];
  const second = new LineRater(units, matches, headings, prominent);
  while ((better.length < count - room || (mayPrefer ? preferred : plain).length < room) && second.next()) {
    const tied = second.isPreferred ? preferred : plain;
    if (second.termCount > threshold) better.push(second.rank);
    else if (second.termCount === threshold && tied.length < room) tied.push(second.rank);
  }
  const chosen = better.concat(preferred, plain.slice(0, room - preferred.length));
  return { lineCount, chosen: chosen.sort((left, right) => left - right) };
}

class LineRater {
  rank = -1;
  termCount = 0;
  isPreferred = false;
  private readonly lines: MatchedLines;
  private readonly lastRankByTerm: number[] = [];
  private nextHeading = 0;

  constructor(
    units: CodeUnits,
    matches: Matches,
    private readonly headings: Heading[] = [],
    private readonly prominent?: Preference["prominent"],
  ) {
    this.lines = new MatchedLines(units, matches);
  }

  next(): boolean {
    const { lines, headings } = this;
    if (!lines.next()) return false;
    this.rank++;
    this.termCount = 0;
    while (this.nextHeading < headings.length && headings[this.nextHeading].end <= lines.anchor)
      this.nextHeading++;
    this.isPreferred = this.nextHeading < headings.length && headings[this.nextHeading].start < lines.end;
    if (lines.carried) this.countTerm(lines.carried.term);
    for (; lines.hasMatch; lines.skipMatch()) {
      this.countTerm(lines.cursor.term);
      this.isPreferred ||= this.prominent?.(lines.cursor) ?? false;
    }
    return true;
  }

  private countTerm(term: number): void {
    if (this.lastRankByTerm[term] !== this.rank) this.termCount++;
    this.lastRankByTerm[term] = this.rank;
  }
}
