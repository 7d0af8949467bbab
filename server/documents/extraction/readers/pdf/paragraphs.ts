// Groups a page's lines into paragraphs. A word that a line break cuts is found only within one, so in doubt two
// lines stay together.
import type { Paragraph } from "../text-builder";
import { isParallel, type Line } from "./lines";

/** In ems from one baseline to the next. Double spacing on a Chinese grid is about 3. */
const MIN_PITCH = 0.5;
const MAX_PITCH = 3.3;
/** Lines may be this far apart if a third keeps the same distance. */
const MAX_EVEN_PITCH = 5;
/** A pitch this many times its neighbour's is the space between paragraphs. */
const PARAGRAPH_PITCH = 1.35;
/** A short last line may end before an indented first one starts, by less than this many ems. */
const INDENT = 3;
const SIZE_CHANGE = 1.25;
/** A wrapped line may end this many ems short, beyond the room that the next word needs. */
const RAGGED_EDGE = 3;
const LETTER_WIDTH = 0.6;

export function joinParagraphs(lines: Line[]): Paragraph[] {
  const pitches = lines.map((line, at) => (at > 0 ? measurePitch(lines[at - 1], line) : Infinity));
  const paragraphs: Paragraph[] = [];
  for (const [at, line] of lines.entries()) {
    const usualPitch = Math.max(1, Math.min(pitches[at - 1] ?? Infinity, pitches[at + 1] ?? Infinity));
    const limit =
      usualPitch > MAX_EVEN_PITCH ? MAX_PITCH : Math.min(MAX_EVEN_PITCH, PARAGRAPH_PITCH * usualPitch);
    const isNear = pitches[at] <= limit;
    if (isNear && isWrapped(lines[at - 1], line)) paragraphs[paragraphs.length - 1].text += `\n${line.text}`;
    else paragraphs.push({ text: line.text, headingLevel: line.headingLevel });
  }
  return paragraphs;
}

/** Infinite unless `next` lies under `line`, in the same column and type. */
function measurePitch(line: Line, next: Line): number {
  const [smaller, larger] = [Math.min(line.size, next.size), Math.max(line.size, next.size)];
  const pitch = (next.baseline - line.baseline) / larger;
  const overlaps = next.start < line.end && next.end > line.start - INDENT * larger;
  const isUnder = isParallel(line, next) && pitch > MIN_PITCH && overlaps;
  const isAlike = larger < SIZE_CHANGE * smaller && !line.headingLevel && !next.headingLevel;
  return isUnder && isAlike ? pitch : Infinity;
}

/** Whether `line` ended for want of room. */
function isWrapped(line: Line, next: Line): boolean {
  const nextWord = /^[!-\u2e7f\uac00-\ud7af]*/.exec(next.text)?.[0] ?? "";
  return (next.end - line.end) / line.size < RAGGED_EDGE + LETTER_WIDTH * nextWord.length;
}
