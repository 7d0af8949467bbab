import type { Match } from "../../../shared/search";
import { LineCounter } from "../../documents/lines";
import type { CodeUnits } from "../../kernels/code-units";
import { DisjointCursor, type Matches, skipTo, type Span } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import type { Subject } from "../../match/views";
import { findMatchForm, includeSelector } from "./match-form";

/** Reads the non-overlapping matches that a replace may rewrite, in file order. */
export class MatchReader {
  private readonly lines: LineCounter;
  private readonly cursor: DisjointCursor;

  constructor(
    private readonly subject: Subject,
    matches: Matches,
    private readonly findGroups: (span: Span) => string[] | undefined,
  ) {
    this.lines = new LineCounter(subject.document.units);
    this.cursor = new DisjointCursor(matches.walk());
  }

  /** Up to `limit` of the matches that start at `from` or after it, and before `to`. It cannot go back. */
  *read(from = 0, to = NO_MATCH, limit = Infinity): Generator<Match> {
    const { subject, lines, cursor } = this;
    const { units } = subject.document;
    skipTo(cursor, from);
    for (let count = 0; cursor.start < to && count < limit; cursor.advance(), count++) {
      const { start } = cursor;
      const end = includeSelector(subject, cursor);
      const match: Match = {
        start: lines.positionAt(start),
        end: lines.positionAt(end),
        text: units.slice(start, end),
        ...findMatchForm(subject, cursor),
      };
      const groups = this.findGroups(cursor);
      if (groups) match.groups = groups;
      if (isInSnakeCase(units, cursor)) match.inSnakeCase = true;
      yield match;
    }
  }
}

function isInSnakeCase(units: CodeUnits, { start, end }: Span): boolean {
  const before = units.slice(Math.max(0, start - 2), start);
  const after = units.slice(end, Math.min(units.length, end + 2));
  return /^[a-z\d]_$/i.test(before) || /^_[a-z\d]$/i.test(after);
}

export function countMatches(matches: Matches): number {
  let count = 0;
  for (const cursor = new DisjointCursor(matches.walk()); cursor.start !== NO_MATCH; cursor.advance())
    count++;
  return count;
}
