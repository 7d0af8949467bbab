// The --vimgrep format: one PATH:LINE:COLUMN:TEXT line per match. A common word has a million, so they are put
// together as bytes, with no string for a line that needs no escaping.
import { LINE_FEED } from "../../kernels/code-units";
import type { Excerpt, FoundLines } from "../../search/lines/found-lines";
import { highlight, type Style } from "./style";

/** A line is printed once per match, so a longer one is replaced by its preview. */
export const MAX_WHOLE_LINE_LENGTH = 2000;
const FLUSH_BYTES = 1 << 18;
/** A row's two numbers and three separators, with their colours. */
const ROW_OVERHEAD_BYTES = 48;
const TAB = 0x09;
const SPACE = 0x20;
const ZERO = 0x30;
const COLON = 0x3a;
const TILDE = 0x7e;

export class VimgrepWriter {
  private buffer = Buffer.allocUnsafeSlow(2 * FLUSH_BYTES);
  private length = 0;
  private readonly plainLine = Buffer.alloc(MAX_WHOLE_LINE_LENGTH);
  /** Its starts, by length. */
  private readonly plainViews = new Array<Uint8Array | undefined>(MAX_WHOLE_LINE_LENGTH + 1);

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
      const shown =
        (isWhole && !hasColor ? this.copyPlainLine(text) : undefined) ??
        Buffer.from(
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
          this.writeRow(pathBytes, lineNumber, column, shown);
          if (this.length >= FLUSH_BYTES) yield this.flush();
        }
        if (!lines.hasMoreRanges) break;
      }
    }
    if (isEmpty) this.writeRow(pathBytes, Buffer.from(style.lineNumber("1")), 1, Buffer.alloc(0));
    yield this.flush();
  }

  private writeRow(path: Buffer, line: Buffer | number, column: number, text: Uint8Array): void {
    const needed = this.length + path.length + ROW_OVERHEAD_BYTES + text.length;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * needed);
    this.writeBytes(path);
    if (typeof line === "number") this.writeNumber(line);
    else this.writeBytes(line);
    this.buffer[this.length++] = COLON;
    this.writeNumber(column);
    this.buffer[this.length++] = COLON;
    this.writeBytes(text);
    this.buffer[this.length++] = LINE_FEED;
  }

  /** The line as it is, or undefined unless it is printable ASCII. It is valid until the next call. */
  private copyPlainLine({ units, start, length }: Excerpt): Uint8Array | undefined {
    const { array } = units;
    const { plainLine } = this;
    for (let at = 0; at < length; at++) {
      const unit = (plainLine[at] = array[start + at]);
      if (unit > TILDE || (unit < SPACE && unit !== TAB)) return undefined;
    }
    return (this.plainViews[length] ??= plainLine.subarray(0, length));
  }

  private writeBytes(bytes: Uint8Array): void {
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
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
