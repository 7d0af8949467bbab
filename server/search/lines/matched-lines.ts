import { LineEnds } from "../../documents/lines";
import type { Span } from "../../match/spans";

/**
 * A line with at least one match. It has no line number yet: counting lines costs more than finding the matched ones.
 */
export interface MatchedLine {
  /** The offset of its first match, or of the line's start if that match began on an earlier line. */
  anchor: number;
  end: number;
  /** The indexes of the spans that start on it, `to` excluded. */
  from: number;
  to: number;
  /** Of the spans that began on earlier lines and reach this one, the one that ends last. */
  carried: Span | undefined;
  /** The number of distinct terms that match on it. */
  termCount: number;
}

/** Takes one pass over `spans`, which are sorted by start and may overlap. */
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

/**
 * Selects the best `count` lines and returns them in file order. Most distinct terms wins, then preferred, then
 * earliest.
 */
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

  // Preference only breaks ties at the threshold, so other lines are not tested.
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
