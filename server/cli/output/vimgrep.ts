import type { Hit } from "../../../shared/search";
import { highlight, type Style } from "./style";

/** A line is printed once per match, so one longer than this is shown by its preview. */
const WHOLE_LINE_LENGTH = 2000;

/** PATH:LINE:COLUMN:TEXT per match. Vim counts columns in bytes, from 1, so this needs `wholeLines`. */
export function* vimgrepOf(hit: Hit, path: string, style: Style): Generator<string> {
  const place = (line: number, column: number): string =>
    `${style.path(path)}:${style.lineNumber(String(line))}:${column}:`;
  if (hit.lines.length === 0) yield `${place(1, 1)}\n`;
  for (const { line, ranges, preview, text: whole = "" } of hit.lines) {
    const shown = highlight(whole.length > WHOLE_LINE_LENGTH ? preview : { text: whole, ranges }, style);
    let at = 0;
    let column = 1;
    for (const [start] of ranges) {
      column += Buffer.byteLength(whole.slice(at, start));
      at = start;
      yield `${place(line + 1, column)}${shown}\n`;
    }
  }
}
