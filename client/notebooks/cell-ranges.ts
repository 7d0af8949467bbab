// A notebook's hits are ranges of its JSON on disk. This finds them in the cells that the notebook editor shows.

import { findRangeFrom, type NotebookJson, parseNotebook, readCellSource } from "../../shared/notebook-json";
import type { Position, Range } from "../../shared/search";

interface CellRange {
  /** From 0. */
  cell: number;
  /** Absent if the match is not in the cell's source, but in an output, say. */
  range?: { start: Position; end: Position };
}

const LINE_BREAK = /\r\n?|\n/g;

export class SavedNotebook {
  private readonly lineStarts: number[];
  private readonly cellRanges: Range[];

  private constructor(
    private readonly text: string,
    private readonly json: NotebookJson,
  ) {
    this.lineStarts = [0, ...Array.from(text.matchAll(LINE_BREAK), (end) => end.index + end[0].length)];
    this.cellRanges = json.cells.map(({ range }) => range);
  }

  static parse(text: string): SavedNotebook | undefined {
    const json = parseNotebook(text);
    return json && new SavedNotebook(text, json);
  }

  /**
   * Where some columns of a line of the JSON are among `shown`, the sources of the editor's cells. Those may have been
   * edited and moved since the file was saved. Undefined outside any cell.
   */
  locate(line: number, columns: Range, shown: string[]): CellRange | undefined {
    const [start, end] = columns.map((column) => (this.lineStarts.at(line) ?? Infinity) + column);
    const index = findRangeFrom(this.cellRanges, start);
    const cell = this.json.cells.at(index);
    if (!cell || start < cell.range[0] || shown.length === 0) return undefined;
    const { text, offsets } = readCellSource(this.text, cell);
    const byDistance = [...shown.keys()].sort((a, b) => Math.abs(a - index) - Math.abs(b - index));
    const saved = text.replace(LINE_BREAK, "\n");
    const same = byDistance.find((each) => shown[each].replace(LINE_BREAK, "\n") === saved);
    if (!cell.source.some(([from, to]) => start <= to && end >= from)) return { cell: same ?? byDistance[0] };

    const [first, last] = [start, end].map((offset) => {
      const inSource = offsets.findIndex((each) => each >= offset);
      return toPosition(text.slice(0, inSource < 0 ? text.length : inSource));
    });
    if (same !== undefined) return { cell: same, range: { start: first, end: last } };
    const wanted = saved.split("\n")[first.line];
    for (const each of byDistance) {
      const shift = findNearestLine(shown[each], wanted, first.line) - first.line;
      if (Number.isNaN(shift)) continue;
      const move = (position: Position): Position => ({ ...position, line: position.line + shift });
      return { cell: each, range: { start: move(first), end: move(last) } };
    }
    return { cell: byDistance[0] };
  }
}

/** The position at the end of a text. */
function toPosition(text: string): Position {
  const lines = text.split(LINE_BREAK);
  return { line: lines.length - 1, character: lines[lines.length - 1].length };
}

/** NaN if the source has no such line. */
function findNearestLine(source: string, wanted: string, near: number): number {
  const numbers = source.split(LINE_BREAK).flatMap((line, number) => (line === wanted ? number : []));
  return numbers.sort((a, b) => Math.abs(a - near) - Math.abs(b - near)).at(0) ?? NaN;
}
