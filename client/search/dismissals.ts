// What the user has taken out of one search's results, and how a line is known again after its file has changed.

import type { TextEdit } from "../../shared/edits";
import type { Hit, HitLine, Match, Position } from "../../shared/search";
import { groupBy } from "./group-by";

/** A line by its text and its place among the file's matching lines of that text, so that it survives edits above it. */
interface LineMark {
  text: string;
  line: number;
  ordinal: number;
  twins: number;
}

/** `twins` are the file's matching lines of this text. */
export function markLine(twins: HitLine[], { preview: { text }, line }: HitLine): LineMark {
  return { text, line, ordinal: twins.findIndex((twin) => twin.line === line), twins: twins.length };
}

/** Undefined if the line is gone, or if lines of its text have come or gone and it has moved as well. */
export function findMarkedLine(twins: HitLine[], mark: LineMark): HitLine | undefined {
  return twins.length === mark.twins ? twins[mark.ordinal] : twins.find(({ line }) => line === mark.line);
}

export function groupByText(lines: HitLine[]): Map<string, HitLine[]> {
  return groupBy(lines, ({ preview }) => preview.text);
}

export class Dismissals {
  private readonly files = new Set<string>();
  private readonly marks = new Map<string, LineMark[]>();

  addFile(uri: string): void {
    this.files.add(uri);
  }

  /** `hit` is as the server gave it, with the lines that are dismissed already. */
  addLines(hit: Hit, lines: HitLine[]): void {
    const groups = groupByText(hit.lines);
    const added = lines.map((line) => markLine(groups.get(line.preview.text) ?? [], line));
    this.marks.set(hit.uri, (this.marks.get(hit.uri) ?? []).concat(added));
  }

  /** The files of which some lines are dismissed. */
  listPartlyDismissed(): string[] {
    return [...this.marks.keys()].filter((uri) => !this.files.has(uri));
  }

  /** Filters out what was dismissed. Dismissing a file's last line removes the file too. */
  apply(hits: Hit[]): Hit[] {
    return hits.flatMap((hit) => {
      if (this.files.has(hit.uri)) return [];
      const marks = this.marks.get(hit.uri);
      return marks ? removeLines(hit, findDismissedLines(hit.lines, marks)) : [hit];
    });
  }
}

/** When in doubt the nearest line of the same text is taken: Replace must not change a line that was meant to stay. */
function findDismissedLines(lines: HitLine[], marks: LineMark[]): Set<HitLine> {
  const groups = groupByText(lines);
  const dismissed = new Set<HitLine>();
  const lost = marks.filter((mark) => {
    const line = findMarkedLine(groups.get(mark.text) ?? [], mark);
    if (line) dismissed.add(line);
    return !line;
  });
  for (const mark of lost) {
    const free = (groups.get(mark.text) ?? []).filter((line) => !dismissed.has(line));
    const nearest = free.sort((a, b) => Math.abs(a.line - mark.line) - Math.abs(b.line - mark.line)).at(0);
    if (nearest) dismissed.add(nearest);
  }
  return dismissed;
}

/** The hit without those lines and the matches that touch them, or nothing if it has no other line. */
export function removeLines(hit: Hit, removed: Set<HitLine>): Hit[] {
  if (removed.size === 0) return [hit];
  if (removed.size >= hit.lineCount) return [];
  const numbers = new Set(Array.from(removed, ({ line }) => line));
  const removedMatches = [...removed].reduce((sum, { matches = [] }) => sum + matches.length, 0);
  const stays = (match: Match): boolean => !listLines(match).some((line) => numbers.has(line));
  return [
    {
      ...hit,
      lines: hit.lines.filter((line) => !removed.has(line)),
      lineCount: hit.lineCount - removed.size,
      matchCount: hit.matchCount && hit.matchCount - removedMatches,
      matches: hit.matches?.filter(stays),
    },
  ];
}

/** The numbers of the lines that a match has text on. */
export function listLines({ start, end }: Pick<Match, "start" | "end">): number[] {
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return Array.from({ length: last - start.line + 1 }, (_, index) => start.line + index);
}

/** The lines that match only because the new text at `ranges` has the query in it, as `fooBar` has `foo`. */
export function findLinesMatchingNewText(hit: Hit, ranges: TextEdit[]): HitLine[] {
  const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.character - b.character) < 0;
  let next = 0;
  const liesInNewText = ({ start, end }: Match): boolean => {
    while (next < ranges.length && isBefore(ranges[next].end, end)) next++;
    return next < ranges.length && !isBefore(start, ranges[next].start);
  };
  return hit.lines.filter(({ matches = [] }) => matches.length > 0 && matches.every(liesInNewText));
}
