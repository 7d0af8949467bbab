// The formats that list every hit: -l, -c and --vimgrep. It is a bundle of its own because the threads that read the
// files load it, and print each hit right there.
import type { PrintedHit, Printer } from "../../search/lines/render";
import { type Folder, toDisplayPath } from "../folders";
import { createStyle, highlight } from "./style";

export interface ListingOptions {
  /** "rawPaths" ends each path with a NUL and leaves it unescaped, as `xargs -0` needs. */
  format: "paths" | "nullPaths" | "rawPaths" | "counts" | "vimgrep";
  folders: Folder[];
  hasColor: boolean;
}

/** A line is printed once per match, so a longer one is replaced by its preview. */
const MAX_WHOLE_LINE_LENGTH = 2000;

export function createPrinter({ format, folders, hasColor }: ListingOptions): Printer {
  const style = createStyle(hasColor);

  /** One PATH:LINE:COLUMN:TEXT for each match. Vim counts columns in bytes, from 1. */
  function* printMatches(hit: PrintedHit, path: string): Generator<string> {
    const lines = hit.findLines();
    let isEmpty = true;
    for (; lines.next(); isEmpty = false) {
      const { text } = lines;
      let ranges = lines.takeRanges();
      const whole = text.length > MAX_WHOLE_LINE_LENGTH ? undefined : text.slice(0, text.length);
      const shown =
        whole !== undefined && !hasColor
          ? style.plain(whole)
          : highlight(whole === undefined ? lines.previewRanges(ranges) : { text: whole, ranges }, style);
      const location = `${path}:${hasColor ? style.lineNumber(String(lines.line + 1)) : lines.line + 1}:`;
      for (let offset = 0, column = 1; ranges.length > 0; ranges = lines.takeRanges()) {
        for (const [start] of ranges) {
          column += text.countBytes(offset, start);
          offset = start;
          yield `${location}${column}:${shown}\n`;
        }
      }
    }
    if (isEmpty) yield `${path}:${style.lineNumber("1")}:1:\n`;
  }

  return (hit) => {
    const path = toDisplayPath(folders, hit);
    switch (format) {
      case "paths":
        return [`${style.path(path)}\n`];
      case "nullPaths":
        return [`${style.path(path)}\0`];
      case "rawPaths":
        return [`${path}\0`];
      case "counts":
        return [`${style.path(path)}:${hit.countLines()}\n`];
      case "vimgrep":
        return printMatches(hit, style.path(path));
    }
  };
}
