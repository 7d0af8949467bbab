import type { Match } from "../../../shared/search";
import { LineCounter } from "../../documents/lines";
import type { CodeUnits } from "../../kernels/code-units";
import { DisjointCursor, type Matches, type Span } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";

/** The non-overlapping matches that a replace may rewrite. */
export function* buildMatches(
  units: CodeUnits,
  matches: Matches,
  findGroups: (span: Span) => string[] | undefined,
): Generator<Match> {
  const lines = new LineCounter(units);
  for (const cursor = new DisjointCursor(matches.walk()); cursor.start !== NO_MATCH; cursor.advance()) {
    const { start, end } = cursor;
    const match: Match = {
      start: lines.positionAt(start),
      end: lines.positionAt(end),
      text: units.slice(start, end),
    };
    const groups = findGroups(cursor);
    if (groups) match.groups = groups;
    yield match;
  }
}

export function countMatches(matches: Matches): number {
  let count = 0;
  for (const cursor = new DisjointCursor(matches.walk()); cursor.start !== NO_MATCH; cursor.advance())
    count++;
  return count;
}
