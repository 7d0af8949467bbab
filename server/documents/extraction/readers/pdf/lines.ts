// A PDF page has no words or lines, only pieces of text at positions. This puts them on lines, in the order in
// which they are drawn. Distances are in ems, along the text and across it, so rotated and vertical text need no more.
import type { TextItem } from "pdfjs-dist/types/src/display/api";
import { isUnspaced } from "../unspaced-scripts";

export interface Line {
  text: string;
  /** The direction of writing, in radians. */
  angle: number;
  /** Along that direction, in the page's units. */
  start: number;
  end: number;
  /** Across it, growing towards the next line. */
  baseline: number;
  /** The largest font's size. */
  size: number;
  headingLevel?: number;
}

/** A superscript or subscript is nearer to the baseline than this. */
const SAME_LINE = 0.55;
/** Accents and kerning step back less than this. */
const OVERLAP = 1;
const WORD_GAP = 0.15;
/** More than this parts cells or columns. */
const CELL_GAP = 2;
/** Bold is faked by drawing the same text again within this. */
const OVERPRINT = 0.2;
/** Ruby is smaller than its base, and stands lower above it, than these. */
const RUBY_SIZE = 0.65;
const RUBY_RISE = 1.4;

export function assembleLines(items: TextItem[]): Line[] {
  const lines: Line[] = [];
  // Ruby is drawn in the midst of its line, which it must not cut.
  const readings: Line[] = [];
  let previous: Line | undefined;
  let isSpaced = false;
  let followsReading = false;
  for (const item of items) {
    if (item.str.trim() === "") {
      isSpaced ||= item.str !== "";
      continue;
    }
    const piece = placePiece(item);
    if (previous && isOverprint(previous, piece)) continue;
    const line = lines.at(-1);
    const isReading = line !== undefined && isRuby(line, piece);
    addPiece(isReading ? readings : lines, piece, isSpaced && !isReading && !followsReading);
    followsReading = isReading;
    previous = piece;
    isSpaced = false;
  }
  return [...lines, ...readings].map((line) => ({ ...line, text: removeFalseSpaces(line.text) }));
}

function addPiece(lines: Line[], piece: Line, isSpaced: boolean): void {
  const line = lines.at(-1);
  if (line && continuesLine(line, piece)) extendLine(line, piece, isSpaced);
  else lines.push({ ...piece });
}

function placePiece({ str, dir, transform, width, height }: TextItem): Line {
  const [a, b, c, d, x, y] = transform as number[];
  const isVertical = dir === "ttb";
  const angle = isVertical ? Math.atan2(-d, -c) : Math.atan2(b, a);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const start = x * cos + y * sin;
  return {
    text: str,
    angle,
    start,
    end: start + (isVertical ? height : width),
    baseline: x * sin - y * cos,
    size: Math.hypot(c, d),
  };
}

/**
 * pdf.js puts a space into any gap of a tenth of an em, and so between the characters of a justified or letter-spaced
 * line. A typed space looks the same, but has a word on one side at least, and no punctuation.
 */
function removeFalseSpaces(text: string): string {
  return text.replace(/ +/g, (spaces, at: number) => {
    const end = at + spaces.length;
    const [before, after] = [text.charAt(at - 1), text.charAt(end)];
    if (!isUnspaced(before) || !isUnspaced(after)) return spaces;
    const partsWords = isUnspaced(text.charAt(at - 2)) || isUnspaced(text.charAt(end + 1));
    return partsWords && !/\p{P}/u.test(before + after) ? spaces : "";
  });
}

export function isParallel(first: Line, second: Line): boolean {
  return Math.cos(first.angle - second.angle) > 0.99;
}

function isOverprint(previous: Line, piece: Line): boolean {
  const distance = Math.hypot(piece.start - previous.start, piece.baseline - previous.baseline);
  return (
    piece.text === previous.text && distance < Math.min(OVERPRINT * piece.size, (piece.end - piece.start) / 2)
  );
}

function isRuby(line: Line, piece: Line): boolean {
  const rise = (line.baseline - piece.baseline) / line.size;
  return (
    piece.size < RUBY_SIZE * line.size && rise > SAME_LINE && rise < RUBY_RISE && isParallel(line, piece)
  );
}

function continuesLine(line: Line, piece: Line): boolean {
  const em = Math.max(line.size, piece.size);
  const gap = (piece.start - line.end) / em;
  const isLevel = Math.abs(piece.baseline - line.baseline) < SAME_LINE * em;
  return isParallel(line, piece) && isLevel && gap > -OVERLAP && gap < CELL_GAP;
}

function extendLine(line: Line, piece: Line, isSpaced: boolean): void {
  const gap = (piece.start - line.end) / Math.min(line.size, piece.size);
  line.text += isSpaced || gap > WORD_GAP ? ` ${piece.text}` : piece.text;
  line.end = Math.max(line.end, piece.end);
  if (piece.size > line.size) Object.assign(line, { size: piece.size, baseline: piece.baseline });
}
