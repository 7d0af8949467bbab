import { LIMITS } from "../../../shared/limits";
import type { ContextLine, HitLine, Range } from "../../../shared/search";
import { LineIndex } from "../../documents/lines";
import type { Heading } from "../../documents/outline/headings";
import type { Span } from "../../match/spans";
import { checkAnswerSize, estimateLineSize } from "../answer-size";
import { truncateLine } from "./graphemes";
import { HeadingTrails } from "./heading-trails";
import { selectBestLines, type MatchedLine, findMatchedLines } from "./matched-lines";
import { type PreviewOptions, buildPreview } from "./preview";

interface HitLineOptions extends PreviewOptions {
  maxLines: number;
  context: number;
  wholeLines?: boolean;
  headings: () => Heading[];
  /** Whether a span is prominent, such as a definition. Lines with such a span are preferred. */
  prominent?: (span: Span) => boolean;
}

/**
 * Returns the best lines in file order, and the number of matching lines. `spans` are sorted by start; they may
 * overlap, be empty or cross lines.
 */
export function buildHitLines(
  text: string,
  spans: Span[],
  options: HitLineOptions,
): { lines: HitLine[]; lineCount: number } {
  const matched = findMatchedLines(text, spans);
  if (options.maxLines === 0 || matched.length === 0) return { lines: [], lineCount: matched.length };
  const headings = options.headings();
  const index = new LineIndex(text);
  const trails = new HeadingTrails(headings);
  let size = 0;

  const lines = selectBestLines(
    matched,
    options.maxLines,
    createPreferenceTest(spans, headings, options.prominent),
  ).map((found) => {
    const line = index.lineAt(found.anchor);
    const start = index.lineStart(line);
    const content = text.slice(start, index.lineEnd(line));
    const ranges = mergeRanges(found, spans, start, content.length);
    const preview = buildPreview(
      content,
      ranges,
      () => toColumnSpans(found, spans, start, content.length),
      options,
    );
    const hit: HitLine = { line, ranges, preview };
    if (options.wholeLines) hit.text = content;
    const trail = trails.at(found.anchor);
    if (trail) hit.headings = trail;
    if (options.context > 0) {
      hit.before = readContextLines(text, index, Math.max(0, line - options.context), line);
      hit.after = readContextLines(text, index, line + 1, line + 1 + options.context);
    }
    checkAnswerSize((size += estimateLineSize(hit)));
    return hit;
  });
  return { lines, lineCount: matched.length };
}

/** Returns a test for whether a line has a match in a heading, or a prominent one. It must be called in file order. */
function createPreferenceTest(
  spans: Span[],
  headings: Heading[],
  prominent: HitLineOptions["prominent"],
): (line: MatchedLine) => boolean {
  let next = 0;
  return ({ anchor, end, from, to }) => {
    while (next < headings.length && headings[next].end <= anchor) next++;
    if (next < headings.length && headings[next].start < end) return true;
    if (prominent) for (let at = from; at < to; at++) if (prominent(spans[at])) return true;
    return false;
  };
}

/**
 * Merges overlapping matches into one range. Adjacent matches stay separate, but an empty one is absorbed by a match
 * that it touches.
 */
function mergeRanges(
  { carried, from, to }: MatchedLine,
  spans: Span[],
  lineStart: number,
  length: number,
): Range[] {
  let last: Range | undefined = carried && [0, Math.min(carried.end - lineStart, length)];
  const ranges = last ? [last] : [];
  for (let at = from; at < to; at++) {
    const start = Math.min(spans[at].start - lineStart, length);
    const end = Math.min(spans[at].end - lineStart, length);
    if (last && (start < last[1] || start === last[0] || end === last[1])) last[1] = Math.max(last[1], end);
    else ranges.push((last = [start, end]));
  }
  return ranges;
}

function toColumnSpans(
  { carried, from, to }: MatchedLine,
  spans: Span[],
  lineStart: number,
  length: number,
): Span[] {
  const toColumn = (offset: number): number => Math.max(0, Math.min(offset - lineStart, length));
  const lineSpans = spans.slice(from, to);
  if (carried) lineSpans.unshift(carried);
  return lineSpans.map(({ start, end, term }) => ({ start: toColumn(start), end: toColumn(end), term }));
}

/** The empty line after a text's last line break is not context. */
function readContextLines(text: string, index: LineIndex, from: number, to: number): ContextLine[] {
  const lines: ContextLine[] = [];
  for (let line = from; line < to && index.lineStart(line) < text.length; line++) {
    lines.push({
      line,
      text: truncateLine(text.slice(index.lineStart(line), index.lineEnd(line)), LIMITS.previewLength),
    });
  }
  return lines;
}
