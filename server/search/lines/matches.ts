import type { Match } from "../../../shared/search";
import { LineIndex } from "../../documents/lines";
import type { Span } from "../../match/spans";

/**
 * Builds the non-overlapping matches that a replace may rewrite. Of overlapping spans the leftmost wins, then the
 * longest: merging them would produce a match that no term matched. `spans` are sorted by start.
 */
export function buildMatches(text: string, spans: Span[], groupsByStart?: Map<number, string[]>): Match[] {
  const kept: Span[] = [];
  for (const span of spans) {
    const last = kept.at(-1);
    if (last?.start === span.start) kept[kept.length - 1] = span.end > last.end ? span : last;
    else if (!last || span.start >= last.end) kept.push(span);
  }
  const lines = new LineIndex(text);
  return kept.map(({ start, end }) => {
    const match: Match = {
      start: lines.positionAt(start),
      end: lines.positionAt(end),
      text: text.slice(start, end),
    };
    const groups = groupsByStart?.get(start);
    if (groups) match.groups = groups;
    return match;
  });
}
