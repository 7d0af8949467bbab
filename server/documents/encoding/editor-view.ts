// An editor reads a whole file in one encoding. This tells where it would then show something else than the text.
import { isAscii } from "../../text/tokens";
import { hasEarlyNul } from "./binary";
import type { Decoded } from "./decode";
import { isUtf16, toPartEncoding } from "./names";

export class EditorView {
  private constructor(
    private readonly text: string,
    /** From this offset on, even the editor's line numbers are others, or it shows nothing at all. */
    private readonly lostFrom: number,
    /** The offsets of the parts in other 8-bit encodings, in order. Their ASCII and their line ends are shown rightly. */
    private readonly misread: readonly { start: number; end: number }[],
  ) {}

  /** Undefined if an editor shows all of the text as it is. */
  static of(bytes: Buffer, { text, encoding, parts }: Decoded): EditorView | undefined {
    if (!isUtf16(encoding) && hasEarlyNul(bytes)) return new EditorView(text, 0, []);
    if (!parts) return undefined;
    const misread = [];
    let start = 0;
    for (const part of parts) {
      const end = start + part.text.length;
      if (part.encoding !== toPartEncoding(encoding)) {
        if (isUtf16(encoding) || isUtf16(part.encoding)) return new EditorView(text, start, misread);
        misread.push({ start, end });
      }
      start = end;
    }
    return new EditorView(text, Infinity, misread);
  }

  /** Whether the editor would show this range otherwise, or on another line. */
  garbles(start: number, end: number): boolean {
    if (end > this.lostFrom) return true;
    const { misread, text } = this;
    let low = 0;
    for (let high = misread.length; low < high;) {
      const middle = (low + high) >> 1;
      if (misread[middle].end <= start) low = middle + 1;
      else high = middle;
    }
    for (; low < misread.length && misread[low].start < end; low++) {
      if (!isAscii(text.slice(Math.max(start, misread[low].start), Math.min(end, misread[low].end))))
        return true;
    }
    return false;
  }
}
