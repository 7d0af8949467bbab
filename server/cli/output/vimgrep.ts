// The --vimgrep format: one PATH:LINE:COLUMN:TEXT line per match. A common word has a million, so they are put
// together as bytes, with no string for a line that needs no escaping.
import type { Excerpt, FoundLines } from "../../search/lines/found-lines";
import { highlight, type Style } from "./style";

/** A line is printed once per match, so a longer one is replaced by its preview. */
const MAX_WHOLE_LINE_LENGTH = 2000;
const FLUSH_BYTES = 1 << 18;
/** A row's two numbers and three separators, with their colours. */
const ROW_OVERHEAD_BYTES = 48;
const [TAB, LINE_FEED, SPACE, ZERO, COLON, TILDE] = Buffer.from("\t\n 0:~");

export class VimgrepWriter {
  private buffer = Buffer.allocUnsafeSlow(2 * FLUSH_BYTES);
  private length = 0;

  constructor(
    private readonly style: Style,
    private readonly hasColor: boolean,
  ) {}

  /** Yields a file's rows as Latin-1 strings of their bytes. Vim counts columns in bytes, from 1. */
  *print(path: string, lines: FoundLines): Generator<string> {
    const { style, hasColor } = this;
    const pathBytes = Buffer.from(`${style.path(path)}:`);
    this.length = 0;
    let isEmpty = true;
    for (; lines.next(); isEmpty = false) {
      const { text } = lines;
      let ranges = lines.takeRanges();
      const isWhole = text.length <= MAX_WHOLE_LINE_LENGTH;
      const styled =
        isWhole && !hasColor && isPrintableAscii(text)
          ? undefined
          : Buffer.from(
              highlight(
                isWhole ? { text: text.slice(0, text.length), ranges } : lines.previewRanges(ranges),
                style,
              ),
            );
      const lineNumber = hasColor ? Buffer.from(style.lineNumber(String(lines.line + 1))) : lines.line + 1;
      for (let offset = 0, column = 1; ; ranges = lines.takeRanges()) {
        for (let at = 0; at < ranges.length; at++) {
          column += text.countBytes(offset, ranges[at][0]);
          offset = ranges[at][0];
          this.writeRow(pathBytes, lineNumber, column, styled ?? text);
          if (this.length >= FLUSH_BYTES) yield this.flush();
        }
        if (!lines.hasMoreRanges) break;
      }
    }
    if (isEmpty) this.writeRow(pathBytes, Buffer.from(style.lineNumber("1")), 1, Buffer.alloc(0));
    yield this.flush();
  }

  private writeRow(path: Buffer, line: Buffer | number, column: number, text: Buffer | Excerpt): void {
    const needed = this.length + path.length + ROW_OVERHEAD_BYTES + text.length;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * needed);
    this.writeUnits(path, 0, path.length);
    if (typeof line === "number") this.writeNumber(line);
    else this.writeUnits(line, 0, line.length);
    this.buffer[this.length++] = COLON;
    this.writeNumber(column);
    this.buffer[this.length++] = COLON;
    if (text instanceof Uint8Array) this.writeUnits(text, 0, text.length);
    else this.writeUnits(text.units.array, text.start, text.start + text.length);
    this.buffer[this.length++] = LINE_FEED;
  }

  /** For a few dozen bytes, a loop is faster than a call into Node. */
  private writeUnits(units: Uint8Array | Uint16Array, start: number, end: number): void {
    const { buffer } = this;
    let { length } = this;
    for (let at = start; at < end; at++) buffer[length++] = units[at];
    this.length = length;
  }

  private writeNumber(number: number): void {
    if (number >= 10) this.writeNumber((number / 10) | 0);
    this.buffer[this.length++] = ZERO + (number % 10);
  }

  private flush(): string {
    const bytes = this.buffer.toString("latin1", 0, this.length);
    this.length = 0;
    return bytes;
  }
}

function isPrintableAscii({ units: { array }, start, length }: Excerpt): boolean {
  for (let at = start; at < start + length; at++)
    if (array[at] > TILDE || (array[at] < SPACE && array[at] !== TAB)) return false;
  return true;
}
