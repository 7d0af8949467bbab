// Lines are numbered from 0 as in the editor: \n, \r\n and a lone \r each end one. A line break belongs to the line
// that it ends.
import type { Position } from "../../shared/search";
import { CARRIAGE_RETURN, type CodeUnits, LINE_FEED } from "../kernels/code-units";

/**
 * Finds line ends for offsets that never decrease. The next \n and \r are cached, so the text is
 * scanned once for each.
 */
class LineEnds {
  private lineFeed = -1;
  private carriageReturn = -1;

  constructor(private readonly text: string) {}

  /** The first \n or \r at or after `offset`, or the text's end. */
  from(offset: number): number {
    if (this.lineFeed < offset) this.lineFeed = this.next("\n", offset);
    if (this.carriageReturn < offset) this.carriageReturn = this.next("\r", offset);
    return Math.min(this.lineFeed, this.carriageReturn);
  }

  /** Where the next line starts, given this one's end; past the text's end if there is none. */
  after(end: number): number {
    return end === this.carriageReturn && end + 1 === this.lineFeed && end + 1 < this.text.length
      ? end + 2
      : end + 1;
  }

  private next(character: string, offset: number): number {
    const found = this.text.indexOf(character, offset);
    return found < 0 ? this.text.length : found;
  }
}

function isInsideBreak(units: CodeUnits, offset: number): boolean {
  return units.charCodeAt(offset) === LINE_FEED && units.charCodeAt(offset - 1) === CARRIAGE_RETURN;
}

export function findLineStart(units: CodeUnits, offset: number): number {
  return units.findLastBreak(isInsideBreak(units, offset) ? offset - 1 : offset) + 1;
}

/** Where an offset's line ends, before its line break. */
export function findLineEnd(units: CodeUnits, offset: number): number {
  return isInsideBreak(units, offset) ? offset - 1 : units.findBreak(offset);
}

/** Where the next line starts, given this one's end; past the text's end if there is none. */
export function skipLineBreak(units: CodeUnits, lineEnd: number): number {
  return lineEnd + (isInsideBreak(units, lineEnd + 1) ? 2 : 1);
}

const isBlank = (unit: number): boolean => unit === 0x20 || unit === 0x09;

/** The first offset from `from` on that holds no space or tab. */
export function skipBlanks(units: CodeUnits, from: number): number {
  let at = from;
  while (isBlank(units.charCodeAt(at))) at++;
  return at;
}

/** Gives the positions of offsets that never decrease. */
export class LineCounter {
  private offset = 0;
  private line = 0;
  private lineStart = 0;

  constructor(private readonly units: CodeUnits) {}

  positionAt(offset: number): Position {
    const passed = this.units.countLineEnds(this.offset, offset);
    if (passed > 0) this.lineStart = findLineStart(this.units, offset);
    this.offset = offset;
    return { line: (this.line += passed), character: offset - this.lineStart };
  }
}

/** Calls `visit` with each line's text, without its break, and its offset. */
export function forEachLine(text: string, visit: (line: string, start: number) => void): void {
  const ends = new LineEnds(text);
  for (let start = 0; start < text.length;) {
    const end = ends.from(start);
    visit(text.slice(start, end), start);
    start = ends.after(end);
  }
}
