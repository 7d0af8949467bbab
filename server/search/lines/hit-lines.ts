import { LIMITS } from "../../../shared/limits";
import type { ContextLine, HitLine } from "../../../shared/search";
import { findLineEnd, findLineStart, skipLineBreak } from "../../documents/lines";
import type { CodeUnits } from "../../kernels/code-units";
import type { Subject } from "../../match/views";
import { Excerpt, type FoundLines } from "./found-lines";
import { truncateLine } from "./graphemes";
import type { MatchReader } from "./matches";
import { findSymbolTrail, getAffordableOutline, HeadingTrails } from "./trails";

interface HitLineOptions {
  context: number;
  wholeLines: boolean;
  /** If set, each line gets its matches and the start of its preview. */
  matches?: MatchReader;
  /** Called for a line that has more ranges than it may carry. */
  onCut(): void;
}

export function* buildHitLines(
  subject: Subject,
  lines: FoundLines,
  options: HitLineOptions,
): Generator<HitLine> {
  const { document } = subject;
  const { units, headings } = document;
  const outline = getAffordableOutline(document);
  const trails = new HeadingTrails(headings);
  while (lines.next()) {
    const { line, text, anchor } = lines;
    const ranges = lines.takeRanges();
    if (lines.hasMoreRanges) options.onCut();
    const { preview, start } = lines.previewLine(ranges);
    const reading = subject.hasHiddenMatch ? document.reading : undefined;
    const decoded = reading && lines.previewDecoded(ranges, start, reading);
    const hit: HitLine = { line, ranges, preview: decoded ?? preview };
    if (options.matches) {
      hit.previewStart = start;
      const nextLine = skipLineBreak(units, text.start + text.length);
      hit.matches = [...options.matches.read(text.start, nextLine, LIMITS.rangesPerLine)];
    }
    if (options.wholeLines) hit.text = text.slice(0, text.length);
    const trail = trails.at(anchor);
    if (trail) hit.headings = trail;
    const symbols = findSymbolTrail(outline, anchor);
    if (symbols) hit.symbols = symbols;
    const location = document.locate(anchor);
    if (location) hit.location = location;
    if (document.editorView?.garbles(text.start, text.start + (ranges.at(-1)?.[1] ?? 0))) hit.garbled = true;
    if (options.context > 0) {
      hit.before = readLinesBefore(units, text.start, line, options.context);
      hit.after = readLinesAfter(units, text.start + text.length, line, options.context);
    }
    yield hit;
  }
}

function readLinesBefore(units: CodeUnits, lineStart: number, line: number, count: number): ContextLine[] {
  const lines: ContextLine[] = [];
  for (let start = lineStart; start > 0 && lines.length < count;) {
    const end = findLineEnd(units, start - 1);
    start = findLineStart(units, end);
    lines.push(readContextLine(units, line - 1 - lines.length, start, end));
  }
  return lines.reverse();
}

/** The empty line after a text's last line break is not context. */
function readLinesAfter(units: CodeUnits, lineEnd: number, line: number, count: number): ContextLine[] {
  const lines: ContextLine[] = [];
  for (let start = skipLineBreak(units, lineEnd); start < units.length && lines.length < count;) {
    const end = findLineEnd(units, start);
    lines.push(readContextLine(units, line + 1 + lines.length, start, end));
    start = skipLineBreak(units, end);
  }
  return lines;
}

function readContextLine(units: CodeUnits, line: number, start: number, end: number): ContextLine {
  return { line, text: truncateLine(new Excerpt(units, start, end - start), LIMITS.previewLength) };
}
