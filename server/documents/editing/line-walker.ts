import { EOL } from "node:os";
import type { Position } from "../../../shared/search";

/**
 * Converts between a text's positions and offsets, which must not decrease. As in a search's matches, a position may
 * lie between the \r and the \n of a line break, one past the line's last column.
 */
export class LineWalker {
  private readonly breaks = /\r\n?|\n/g;
  private line = -1;
  private start = 0;
  /** Where the current line's break starts, and where the next line does. Both are the text's end on the last line. */
  private end = 0;
  private nextStart = 0;
  private usualBreak?: string;

  constructor(private readonly text: string) {
    this.enterNextLine();
  }

  /** That of the line last asked about, or the text's usual one if it has none. */
  get lineBreak(): string {
    if (this.hasNextLine) return this.text.slice(this.end, this.nextStart);
    return (this.usualBreak ??= findUsualBreak(this.text));
  }

  private get hasNextLine(): boolean {
    return this.nextStart > this.end;
  }

  /** Undefined if the text has no such position. */
  offsetAt({ line, character }: Position): number | undefined {
    while (this.line < line && this.hasNextLine) this.enterNextLine();
    const offset = this.start + character;
    return this.line === line && (offset <= this.end || offset < this.nextStart) ? offset : undefined;
  }

  positionAt(offset: number): Position {
    while (offset >= this.nextStart && this.hasNextLine) this.enterNextLine();
    return { line: this.line, character: offset - this.start };
  }

  private enterNextLine(): void {
    const found = this.breaks.exec(this.text);
    this.line++;
    this.start = this.nextStart;
    this.end = found?.index ?? this.text.length;
    this.nextStart = found ? this.breaks.lastIndex : this.end;
  }
}

/** The most frequent. A text with none gets the system's, as it does in the editor. */
function findUsualBreak(text: string): string {
  const counts = new Map<string, number>();
  for (const [found] of text.matchAll(/\r\n?|\n/g)) counts.set(found, (counts.get(found) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1]).at(0)?.[0] ?? EOL;
}
