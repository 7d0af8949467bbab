// Gives the matched lines their numbers and columns, one line at a time, and reads the lines around them.
import { LIMITS } from "../../../shared/limits";
import type { Preview, Range } from "../../../shared/search";
import { findLineEnd, findLineStart, LineCounter, skipLineBreak } from "../../documents/lines";
import type { Reading } from "../../documents/reading/reading";
import type { CodeUnits } from "../../kernels/code-units";
import type { Cursor, Matches } from "../../match/cursors";
import type { Text } from "../../text/tokens";
import { buildDecodedPreview } from "./decoded-preview";
import { MatchedLines } from "./matched-lines";
import { buildPreview, DensestWindow, type PlacedPreview, type PreviewOptions } from "./preview";

/** A part of a text, with offsets of its own. A line may be a whole file, so it is no string until it has to be. */
export class Excerpt implements Text {
  constructor(
    readonly units: CodeUnits,
    readonly start: number,
    readonly length: number,
  ) {}

  charCodeAt(offset: number): number {
    return offset >= 0 && offset < this.length ? this.units.array[this.start + offset] : NaN;
  }

  codePointAt(offset: number): number | undefined {
    return offset >= 0 && offset < this.length ? this.units.codePointAt(this.start + offset) : undefined;
  }

  slice(start: number, end: number): string {
    return this.units.slice(this.start + start, this.start + Math.min(end, this.length));
  }

  /** The length of a part in UTF-8. */
  countBytes(start: number, end: number): number {
    return this.units.isAscii ? end - start : Buffer.byteLength(this.slice(start, end));
  }
}

export interface NumberedLine {
  /** From 0. */
  line: number;
  text: Excerpt;
}

/**
 * The current matched line. Its ranges come in portions, so that no line holds more than `LIMITS.rangesPerLine` at
 * once. Overlapping matches are merged into one range. Adjacent ones stay separate, but an empty one is absorbed by a
 * match that it touches.
 */
export class FoundLines implements NumberedLine {
  line = 0;
  text: Excerpt;
  private readonly lines: MatchedLines;
  private readonly counter: LineCounter;
  private readonly termCount: number;
  private rank = -1;
  private nextChosen = 0;
  private carried?: Range;
  private densest?: DensestWindow;
  /** Comes back for the matches in a preview that lies beyond a line's first portion. */
  private follower?: Cursor;

  /** `chosen` has the ranks of the matched lines to stop at, ascending. By default it stops at all. */
  constructor(
    private readonly units: CodeUnits,
    private readonly matches: Matches,
    private readonly options: PreviewOptions,
    private readonly chosen?: number[],
  ) {
    this.lines = new MatchedLines(units, matches);
    this.counter = new LineCounter(units);
    this.termCount = matches.terms.length;
    this.text = new Excerpt(units, 0, 0);
  }

  get anchor(): number {
    return this.lines.anchor;
  }

  get hasMoreRanges(): boolean {
    return this.carried !== undefined || this.lines.hasMatch;
  }

  next(): boolean {
    const { lines, options } = this;
    const wanted = this.chosen ? this.chosen.at(this.nextChosen++) : this.rank + 1;
    if (wanted === undefined) return false;
    for (; this.rank < wanted; this.rank++) if (!lines.next()) return false;
    const { line, character } = this.counter.positionAt(lines.anchor);
    const start = lines.anchor - character;
    this.line = line;
    this.text = new Excerpt(this.units, start, lines.end - start);
    this.densest =
      this.text.length > options.previewLength
        ? new DensestWindow(options.previewLength, this.termCount)
        : undefined;
    this.carried = lines.carried && [0, this.toColumn(lines.carried.end)];
    if (lines.carried) this.densest?.add(0, this.toColumn(lines.carried.end), lines.carried.term);
    return true;
  }

  takeRanges(): Range[] {
    const { lines } = this;
    const ranges = this.carried ? [this.carried] : [];
    this.carried = undefined;
    for (; lines.hasMatch; this.skipMatch()) {
      const start = this.toColumn(lines.cursor.start);
      const end = this.toColumn(lines.cursor.end);
      if (extendLast(ranges, start, end)) continue;
      if (ranges.length === LIMITS.rangesPerLine) break;
      ranges.push([start, end]);
    }
    return ranges;
  }

  /**
   * Instead of `takeRanges`: the line's matches one by one, as a regex's alternatives would find them. Of those that
   * overlap, the leftmost is kept, and then that of the first term.
   */
  *takeMatches(): Generator<Range> {
    const { lines } = this;
    let last = this.carried;
    this.carried = undefined;
    // A preview is then of the one match that it is given.
    this.densest = undefined;
    if (last) yield last;
    for (; lines.hasMatch; lines.skipMatch()) {
      const start = this.toColumn(lines.cursor.start);
      if (last && (start < last[1] || start === last[0])) continue;
      yield (last = [start, this.toColumn(lines.cursor.end)]);
    }
  }

  /** The preview of the whole line, given its first portion of ranges. It may pass over others. */
  previewLine(ranges: Range[]): PlacedPreview {
    const { hasMoreRanges } = this;
    while (this.densest?.isBest === false && this.lines.hasMatch) this.skipMatch();
    const getRanges = (start: number, end: number): Range[] =>
      !hasMoreRanges || end < ranges[ranges.length - 1][0]
        ? ranges
        : this.collectRanges(ranges[0], start, end);
    return buildPreview(this.text, ranges[0], this.densest?.range ?? ranges[0], getRanges, this.options);
  }

  /** The preview from the column `start` on with its escapes decoded, if one of the ranges covers any. */
  previewDecoded(ranges: Range[], start: number, reading: Reading): Preview | undefined {
    return buildDecodedPreview(this.text, ranges, start, reading, this.options);
  }

  /** The preview that shows the best of a line's first portion of ranges. */
  previewRanges(ranges: Range[]): Preview {
    return buildPreview(this.text, ranges[0], this.densest?.range ?? ranges[0], () => ranges, this.options)
      .preview;
  }

  private collectRanges(first: Range, start: number, end: number): Range[] {
    const cursor = (this.follower ??= this.matches.walk());
    const ranges: Range[] = [[...first]];
    for (const lineStart = this.text.start; cursor.start <= lineStart + end; cursor.advance()) {
      if (cursor.start < lineStart || cursor.end < lineStart + start) continue;
      const range: Range = [this.toColumn(cursor.start), this.toColumn(cursor.end)];
      if (!extendLast(ranges, ...range)) ranges.push(range);
    }
    return ranges;
  }

  private skipMatch(): boolean {
    const { start, end, term } = this.lines.cursor;
    this.densest?.add(this.toColumn(start), this.toColumn(end), term);
    return this.lines.skipMatch();
  }

  private toColumn(offset: number): number {
    return Math.min(offset - this.text.start, this.text.length);
  }
}

export function readLinesBefore({ line, text }: NumberedLine, count: number): NumberedLine[] {
  const { units } = text;
  const lines: NumberedLine[] = [];
  for (let { start } = text; start > 0 && lines.length < count;) {
    const end = findLineEnd(units, start - 1);
    start = findLineStart(units, end);
    lines.push({ line: line - 1 - lines.length, text: new Excerpt(units, start, end - start) });
  }
  return lines.reverse();
}

/** The empty line after a text's last line break is not one of them. */
export function readLinesAfter({ line, text }: NumberedLine, count: number): NumberedLine[] {
  const { units } = text;
  const lines: NumberedLine[] = [];
  for (
    let start = skipLineBreak(units, text.start + text.length);
    start < units.length && lines.length < count;
  ) {
    const end = findLineEnd(units, start);
    lines.push({ line: line + 1 + lines.length, text: new Excerpt(units, start, end - start) });
    start = skipLineBreak(units, end);
  }
  return lines;
}

function extendLast(ranges: Range[], start: number, end: number): boolean {
  if (ranges.length === 0) return false;
  const last = ranges[ranges.length - 1];
  if (start >= last[1] && start !== last[0] && end !== last[1]) return false;
  last[1] = Math.max(last[1], end);
  return true;
}
