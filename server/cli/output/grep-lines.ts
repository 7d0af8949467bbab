// Prints a file's matching lines as ripgrep does: whole and in file order, or only their matches, with their context.
import type { Range } from "../../../shared/search";
import {
  type Excerpt,
  type FoundLines,
  type NumberedLine,
  readLinesAfter,
  readLinesBefore,
} from "../../search/lines/found-lines";
import type { PrintedHit } from "../../search/lines/render";
import { HeadingTrails } from "../../search/lines/trails";
import type { ListingFormat } from "./listing-format";
import { highlight, type Style } from "./style";
import { describePlace } from "./text";
import { MAX_WHOLE_LINE_LENGTH } from "./vimgrep";

/** A line may be a whole file, which once escaped would not fit in a string. */
const SLICE_LENGTH = 1 << 16;

/** Prints one file. */
export class GrepLines {
  /** The number of the last line printed, from 0. */
  private printed = -1;
  private readonly styledPath: string;
  private readonly trails?: HeadingTrails;

  constructor(
    private readonly hit: PrintedHit,
    path: string,
    private readonly format: ListingFormat,
    private readonly style: Style,
  ) {
    this.styledPath = style.path(path);
    // A number alone would not lead a reader to a line of a document.
    if (hit.document.format !== undefined && format.hasLineNumbers)
      this.trails = new HeadingTrails(hit.document.headings);
  }

  *print(): Generator<string> {
    const { path, onlyMatching, maxCount, before, after } = this.format;
    const lines = this.hit.findLines();
    if (path === "heading") yield `${this.styledPath}\n`;
    let trailing: NumberedLine[] = [];
    for (let count = 0; lines.next(); count++) {
      // Past -m, a matching line is printed only within the last one's context, which it does not lengthen.
      if (count >= maxCount && !trailing.some(({ line }) => line === lines.line)) break;
      for (const context of trailing) if (context.line < lines.line) yield* this.printContext(context);
      for (const context of readLinesBefore(lines, Math.min(before, lines.line - this.printed - 1)))
        yield* this.printContext(context);
      yield* this.printMatching(lines);
      if (count < maxCount) trailing = readLinesAfter(lines, after);
    }
    for (const context of trailing) yield* this.printContext(context);
    // A query of filters alone finds files, and no lines.
    if (this.printed < 0 && path === "prefix" && !onlyMatching) yield `${this.styledPath}\n`;
  }

  private *printContext({ line, text }: NumberedLine): Generator<string> {
    if (line <= this.printed) return;
    yield this.moveTo(line) + this.formatPrefix(line, "-");
    yield* paint(text, [0, text.length], this.style.plain);
    yield "\n";
  }

  private *printMatching(lines: FoundLines): Generator<string> {
    const { format, style } = this;
    const { line, text } = lines;
    const prefix = this.formatPrefix(line, ":");
    yield this.moveTo(line);
    if (!format.onlyMatching && !format.hasColumns) {
      yield prefix + this.formatPlace(lines);
      let offset = 0;
      do {
        for (const range of lines.takeRanges()) {
          yield* paint(text, [offset, range[0]], style.plain);
          yield* paint(text, range, style.match);
          offset = range[1];
        }
      } while (lines.hasMoreRanges);
      yield* paint(text, [offset, text.length], style.plain);
      yield "\n";
      return;
    }
    let [offset, column] = [0, 1];
    for (const range of lines.takeMatches()) {
      column += text.countBytes(offset, range[0]);
      offset = range[0];
      yield format.hasColumns ? `${prefix}${column}:` : prefix;
      if (format.onlyMatching) yield* paint(text, range, style.match);
      else if (text.length > MAX_WHOLE_LINE_LENGTH) yield highlight(lines.previewRanges([range]), style);
      else yield highlight({ text: text.slice(0, text.length), ranges: [range] }, style);
      yield "\n";
    }
  }

  /** Returns the separator that is due before a line. */
  private moveTo(line: number): string {
    const { before, after } = this.format;
    const hasGap = this.printed >= 0 && line > this.printed + 1;
    this.printed = line;
    return hasGap && before + after > 0 ? "--\n" : "";
  }

  private formatPrefix(line: number, separator: ":" | "-"): string {
    const { path, hasLineNumbers } = this.format;
    const number = hasLineNumbers ? this.style.lineNumber(String(line + 1)) + separator : "";
    return path === "prefix" ? this.styledPath + separator + number : number;
  }

  private formatPlace({ anchor }: FoundLines): string {
    const { document } = this.hit;
    const place =
      this.trails &&
      describePlace(document.format, { location: document.locate(anchor), headings: this.trails.at(anchor) });
    return place ? this.style.note(`[${place}] `) : "";
  }
}

function* paint(text: Excerpt, [start, end]: Range, toStyled: Style["plain"]): Generator<string> {
  while (start < end) {
    let cut = Math.min(end, start + SLICE_LENGTH);
    if (cut < end && (text.codePointAt(cut - 1) ?? 0) > 0xffff) cut++;
    yield toStyled(text.slice(start, cut));
    start = cut;
  }
}
