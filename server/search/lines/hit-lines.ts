import { LIMITS } from "../../../shared/limits";
import type { ContextLine, HitLine } from "../../../shared/search";
import { skipLineBreak } from "../../documents/lines";
import type { Subject } from "../../match/views";
import { type FoundLines, type NumberedLine, readLinesAfter, readLinesBefore } from "./found-lines";
import { truncateLine } from "./graphemes";
import type { MatchReader } from "./matches";
import { findSymbolTrail, getAffordableOutline, HeadingTrails } from "./trails";

interface HitLineOptions {
  contextBefore: number;
  contextAfter: number;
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
    if (options.contextBefore > 0 || options.contextAfter > 0) {
      hit.before = readLinesBefore(lines, options.contextBefore).map(toContextLine);
      hit.after = readLinesAfter(lines, options.contextAfter).map(toContextLine);
    }
    yield hit;
  }
}

function toContextLine({ line, text }: NumberedLine): ContextLine {
  return { line, text: truncateLine(text, LIMITS.previewLength) };
}
