import type { Preview, Range } from "../../../shared/search";
import type { Span } from "../../match/spans";
import { findGraphemeAcross } from "./graphemes";

export interface PreviewOptions {
  previewLength: number;
  /** Keep indentation, and truncate a long line only at its end, provided that its first match stays visible. */
  previewKeepsLineStart: boolean;
}

/** Narrow views truncate a preview at its end, so little text is shown before the first match. */
const MAX_LEAD_IN_LENGTH = 30;

/**
 * `ranges` are the line's merged matches. `getLineSpans` returns them per term, in columns, and is called only for
 * long lines.
 */
export function buildPreview(
  line: string,
  ranges: Range[],
  getLineSpans: () => Span[],
  options: PreviewOptions,
): Preview {
  const { previewLength: length, previewKeepsLineStart: keepsStart } = options;
  const indentation = keepsStart ? 0 : Math.min(line.length - line.trimStart().length, ranges[0][0]);
  const first = findGraphemeAcross(line, indentation)[0];
  const showsStart = line.length - first <= length || (keepsStart && ranges[0][1] <= length);
  const start = showsStart
    ? first
    : findWindowStart(line, first, findDensestWindow(getLineSpans(), length), length);
  const end = Math.min(line.length, Math.max(start, findGraphemeAcross(line, start + length)[0]));

  const preview: Preview = { text: line.slice(start, end), ranges: [] };
  for (const [from, to] of ranges) {
    if (from > end) break;
    const isVisible = from === to ? from >= start : to > start && from < end;
    if (isVisible) preview.ranges.push([Math.max(from, start) - start, Math.min(to, end) - start]);
  }
  if (start > first) preview.cutBefore = true;
  if (end < line.length) preview.cutAfter = true;
  return preview;
}

/**
 * Finds the earliest window of at most `length` with the most distinct terms. A span longer than that counts by its
 * start.
 */
function findDensestWindow(spans: Span[], length: number): Range {
  const counts: (number | undefined)[] = [];
  let best = { terms: 0, from: 0, to: 0 };
  let terms = 0;
  for (let from = 0, to = 0; to < spans.length; to++) {
    const entering = spans[to];
    if (!counts[entering.term]) terms++;
    counts[entering.term] = (counts[entering.term] ?? 0) + 1;
    // A span also leaves the window when its term occurs again, which keeps the window minimal.
    for (; from < to; from++) {
      const { start, term } = spans[from];
      const count = counts[term] ?? 0;
      if (count === 1 && entering.end - start <= length) break;
      counts[term] = count - 1;
      if (count === 1) terms--;
    }
    if (terms > best.terms) best = { terms, from, to };
  }
  const end = spans.slice(best.from, best.to + 1).reduce((furthest, span) => Math.max(furthest, span.end), 0);
  return [spans[best.from].start, end];
}

function findWindowStart(line: string, first: number, [from, to]: Range, length: number): number {
  const spare = Math.max(0, length - (to - from));
  const idealStart = Math.max(
    first,
    Math.min(from - Math.min(MAX_LEAD_IN_LENGTH, spare >> 1), line.length - length),
  );
  const [before, after] = findGraphemeAcross(line, idealStart);
  return after <= from ? after : before;
}
