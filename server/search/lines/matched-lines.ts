import { LineEnds } from "../../documents/lines";
import type { Span } from "../../match/spans";

/** A line that spans touch. It has no number yet: counting lines costs more than finding the matched ones. */
export interface MatchedLine {
  /** Where its first match starts; the line's start, if that match comes from above. */
  anchor: number;
  end: number;
  /** The indexes of the spans that start on it, `to` excluded. */
  from: number;
  to: number;
  /** Of the spans that come from above, the one that reaches furthest. */
  carried: Span | undefined;
  /** How many distinct terms it has. */
  termCount: number;
}

/** One pass over `spans`, which are sorted by start, however they overlap. */
export function findMatchedLines(text: string, spans: Span[]): MatchedLine[] {
  const lines: MatchedLine[] = [];
  const ends = new LineEnds(text);
  const lastLineByTerm: number[] = [];
  let furthest: Span | undefined;
  let nextLine = 0;
  let to = 0;

  while (nextLine <= text.length) {
    const carried = furthest && furthest.end > nextLine ? furthest : undefined;
    if (!carried && to === spans.length) break;
    const anchor = carried ? nextLine : spans[to].start;
    const end = ends.from(anchor);
    const from = to;
    let termCount = carried ? 1 : 0;
    if (carried) lastLineByTerm[carried.term] = lines.length;
    for (nextLine = ends.after(end); to < spans.length && spans[to].start < nextLine; to++) {
      const span = spans[to];
      if (lastLineByTerm[span.term] !== lines.length) termCount++;
      lastLineByTerm[span.term] = lines.length;
      if (!furthest || span.end > furthest.end) furthest = span;
    }
    lines.push({ anchor, end, from, to, carried, termCount });
  }
  return lines;
}

/** The best `count` lines, in file order: most distinct terms, then preferred, then earliest. */
export function selectBestLines(
  lines: MatchedLine[],
  count: number,
  isPreferred: (line: MatchedLine) => boolean,
): MatchedLine[] {
  if (lines.length <= count) return lines;
  const linesByTermCount: (number | undefined)[] = [];
  for (const { termCount } of lines) linesByTermCount[termCount] = (linesByTermCount[termCount] ?? 0) + 1;
  let threshold = linesByTermCount.length - 1;
  let room = count;
  while ((linesByTermCount[threshold] ?? 0) <= room) room -= linesByTermCount[threshold--] ?? 0;

  // Preference only settles the tie at the threshold, so it is asked of no other line.
  const preferred = new Set<MatchedLine>();
  for (const line of lines) {
    if (preferred.size === room) break;
    if (line.termCount === threshold && isPreferred(line)) preferred.add(line);
  }
  room -= preferred.size;
  return lines.filter(
    (line) =>
      line.termCount > threshold || (line.termCount === threshold && (preferred.has(line) || room-- > 0)),
  );
}
