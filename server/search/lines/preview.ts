import type { Preview, Range } from "../../../shared/search";
import type { Text } from "../../text/tokens";
import { findGraphemeAcross } from "./graphemes";

export interface PreviewOptions {
  previewLength: number;
  /** Keep indentation, and truncate a long line only at its end, provided that its first match stays visible. */
  previewKeepsLineStart: boolean;
}

/** A preview, and the column at which its text starts. */
export interface PlacedPreview {
  preview: Preview;
  start: number;
}

/** Narrow views truncate a preview at its end, so little text is shown before the first match. */
const MAX_LEAD_IN_LENGTH = 30;

const isBlank = (unit: number): boolean =>
  unit === 0x20 || unit === 0x09 || ((unit < 0x20 || unit > 0x7f) && /\s/.test(String.fromCharCode(unit)));

/**
 * `densest` is where to look on a line that is too long. `getRanges` gives the line's merged matches, at least those
 * that touch the columns asked for.
 */
export function buildPreview(
  line: Text,
  firstRange: Range,
  densest: Range,
  getRanges: (start: number, end: number) => Range[],
  { previewLength: length, previewKeepsLineStart: keepsStart }: PreviewOptions,
): PlacedPreview {
  let indentation = 0;
  while (!keepsStart && indentation < firstRange[0] && isBlank(line.charCodeAt(indentation))) indentation++;
  const first = findGraphemeAcross(line, indentation)[0];
  const showsStart = line.length - first <= length || (keepsStart && firstRange[1] <= length);
  const start = showsStart ? first : findWindowStart(line, first, densest, length);
  const end = Math.min(line.length, Math.max(start, findGraphemeAcross(line, start + length)[0]));

  const preview: Preview = { text: line.slice(start, end), ranges: [] };
  for (const [from, to] of getRanges(start, end)) {
    if (from > end) break;
    const isVisible = from === to ? from >= start : to > start && from < end;
    if (isVisible) preview.ranges.push([Math.max(from, start) - start, Math.min(to, end) - start]);
  }
  if (start > first) preview.cutBefore = true;
  if (end < line.length) preview.cutAfter = true;
  return { preview, start };
}

/**
 * Finds the earliest window of at most `length` with the most distinct terms, from a line's matches in order. A match
 * longer than that counts by its start.
 */
export class DensestWindow {
  range: Range = [0, 0];
  private terms = 0;
  private readonly latest = new Map<number, Range>();

  constructor(
    private readonly length: number,
    private readonly maxTerms: number,
  ) {}

  /** No further match can give a better window. */
  get isBest(): boolean {
    return this.terms >= this.maxTerms;
  }

  add(start: number, end: number, term: number): void {
    if (this.isBest) return;
    const window: Range = [start, end];
    let terms = 0;
    for (const [other, [from, to]] of this.latest.set(term, [start, end])) {
      if (other !== term && end - from > this.length) continue;
      terms++;
      window[0] = Math.min(window[0], from);
      window[1] = Math.max(window[1], to);
    }
    if (terms <= this.terms) return;
    this.terms = terms;
    this.range = window;
  }
}

function findWindowStart(line: Text, first: number, [from, to]: Range, length: number): number {
  const spare = Math.max(0, length - (to - from));
  const idealStart = Math.max(
    first,
    Math.min(from - Math.min(MAX_LEAD_IN_LENGTH, spare >> 1), line.length - length),
  );
  const [before, after] = findGraphemeAcross(line, idealStart);
  return after <= from ? after : before;
}
