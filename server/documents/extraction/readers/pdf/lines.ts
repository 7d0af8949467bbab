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
  /** Of the font that most of it is in. */
  size: number;
  headingLevel?: number;
}

/** A superscript or subscript is nearer to the baseline than this. */
const SAME_LINE = 0.55;
/** Text is larger than its superscripts by at least this factor. */
const SCRIPT_RATIO = 1.2;
/** Accents and kerning step back less than this. */
const OVERLAP = 1;
const WORD_GAP = 0.15;
/** Beside a CJK character, only a gap as wide as a typed space is one. */
const UNSPACED_WORD_GAP = 0.2;
/** A little more than the gap into which pdf.js puts a space. */
const SLIGHT_STRETCH = 0.115;
/** More than this parts cells or columns. */
const CELL_GAP = 2;
/** The widths of a text and of its copy agree within this share, as characters' own widths are not known. */
const OVERPRINT_TOLERANCE = 0.25;
/** Ruby is smaller than its base, and stands lower above it, than these. */
const RUBY_SIZE = 0.65;
const RUBY_RISE = 1.4;

export function assembleLines(items: TextItem[]): Line[] {
  const lines: Line[] = [];
  // Ruby is drawn in the midst of its line, which it must not cut.
  const readings: Line[] = [];
  let isSpaced = false;
  let followsReading = false;
  for (const item of items) {
    if (item.str.trim() === "") {
      isSpaced ||= item.str !== "";
      continue;
    }
    const piece = placePiece(item);
    const line = lines.at(-1);
    const isReading = line !== undefined && isRuby(line, piece);
    addPiece(isReading ? readings : lines, piece, isSpaced && !isReading && !followsReading);
    followsReading = isReading;
    isSpaced = false;
  }
  return [...lines, ...readings].map((line) => ({ ...line, text: removeFalseSpaces(line.text) }));
}

function addPiece(lines: Line[], piece: Line, isSpaced: boolean): void {
  const line = lines.at(-1);
  const repeated = line ? countOverprinted(line, piece) : 0;
  if (line && repeated > 0) extendLine(line, { ...piece, text: piece.text.slice(repeated) }, false);
  else if (line && continuesLine(line, piece)) extendLine(line, piece, isSpaced);
  else lines.push({ ...piece });
}

function placePiece({ str, dir, transform, width, height }: TextItem): Line {
  const [a, b, c, d, x, y] = transform as number[];
  const isVertical = dir === "ttb";
  const angle = isVertical ? Math.atan2(-d, -c) : Math.atan2(b, a);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const start = x * cos + y * sin;
  const [length, size] = [isVertical ? height : width, Math.hypot(c, d)];
  return {
    text: isSlightlyStretched(str, length / size) ? str.replaceAll(" ", "") : str,
    angle,
    start,
    end: start + length,
    baseline: x * sin - y * cos,
    size,
  };
}

/** Where justification opens gaps of about pdf.js's threshold, some get a space and some none. The width tells. */
function isSlightlyStretched(text: string, ems: number): boolean {
  const words = text.split(" ");
  const characters = words.join("").split("");
  const stretch = (ems - characters.length) / (characters.length - 1);
  return words.length > 2 && stretch < SLIGHT_STRETCH && characters.every(isUnspaced);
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

/** Bold is faked by drawing text again, a hair aside. Counts the piece's first characters that repeat the line's last. */
function countOverprinted(line: Line, piece: Line): number {
  if (!isLevel(line, piece)) return 0;
  const covered = (piece.text.length * (line.end - piece.start)) / (piece.end - piece.start);
  const most = Math.min(piece.text.length, Math.floor(covered * (1 + OVERPRINT_TOLERANCE)));
  for (let count = most; count > 0 && count >= covered * (1 - OVERPRINT_TOLERANCE); count--)
    if (line.text.endsWith(piece.text.slice(0, count))) return count;
  return 0;
}

function isLevel(line: Line, piece: Line): boolean {
  const em = Math.max(line.size, piece.size);
  return isParallel(line, piece) && Math.abs(piece.baseline - line.baseline) < SAME_LINE * em;
}

function isRuby(line: Line, piece: Line): boolean {
  const rise = (line.baseline - piece.baseline) / line.size;
  return (
    piece.size < RUBY_SIZE * line.size && rise > SAME_LINE && rise < RUBY_RISE && isParallel(line, piece)
  );
}

function continuesLine(line: Line, piece: Line): boolean {
  const gap = (piece.start - line.end) / Math.max(line.size, piece.size);
  return isLevel(line, piece) && gap > -OVERLAP && gap < CELL_GAP;
}

function extendLine(line: Line, piece: Line, isSpaced: boolean): void {
  const gap = (piece.start - line.end) / Math.min(line.size, piece.size);
  const isBesideUnspaced = isUnspaced(line.text.slice(-1)) || isUnspaced(piece.text.charAt(0));
  const isParted = isBesideUnspaced ? gap > UNSPACED_WORD_GAP : isSpaced || gap > WORD_GAP;
  line.text += isParted ? ` ${piece.text}` : piece.text;
  // A bullet or a note's mark that starts a line may stand off its baseline.
  if (piece.size > SCRIPT_RATIO * line.size || piece.end - piece.start > line.end - line.start)
    Object.assign(line, { size: piece.size, baseline: piece.baseline });
  line.end = Math.max(line.end, piece.end);
}
