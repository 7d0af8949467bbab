import type { Position } from "../../shared/search";

/**
 * Finds line ends for offsets that never decrease. The next \n and \r are cached, so the text is
 * scanned once for each.
 */
export class LineEnds {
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

/**
 * Maps between offsets and lines, numbered from 0 as in the editor: \n, \r\n and a lone
 * \r each end a line. The text is scanned only as far as needed.
 */
export class LineIndex {
  /** Once the whole text is read, the last start lies past its end. */
  private readonly starts = [0];
  private readonly ends: LineEnds;

  constructor(private readonly text: string) {
    this.ends = new LineEnds(text);
  }

  /** A line break belongs to the line that it ends. */
  lineAt(offset: number): number {
    const { starts } = this;
    const target = Math.min(offset, this.text.length);
    while (starts[starts.length - 1] <= target) this.readLine();
    let high = starts.length - 2;
    // Callers mostly move forward, and then want the line just read.
    let low = starts[high] <= target ? high : 0;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= target) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The offset at which a line starts; the text's end for a line past the last. */
  lineStart(line: number): number {
    const { starts, text } = this;
    while (starts.length <= line && starts[starts.length - 1] <= text.length) this.readLine();
    return line < starts.length ? Math.min(starts[line], text.length) : text.length;
  }

  /** The offset at which a line ends, before its line break. */
  lineEnd(line: number): number {
    const start = this.lineStart(line);
    let end = this.lineStart(line + 1);
    if (end > start && this.text.charCodeAt(end - 1) === 0x0a) end--;
    if (end > start && this.text.charCodeAt(end - 1) === 0x0d) end--;
    return end;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, character: offset - this.starts[line] };
  }

  private readLine(): void {
    this.starts.push(this.ends.after(this.ends.from(this.starts[this.starts.length - 1])));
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
