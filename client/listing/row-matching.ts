// Finds what the rows of a results document stand for after the user has edited it. It goes by their text, not by
// following edits, so it also holds after an undo, or for a row that was cut and pasted.

import { groupBy } from "../search/group-by";

/** A line's number, or its place in a document. */
const LINE_LABEL = /^\s*\d+(?=[:-])|^ +[^\s§:-][^:]*(?=:)/;

/** A row as it was written: a file's path, or one of its lines. */
export interface WrittenRow {
  text: string;
  /** The same for the rows of one file. */
  file: string;
}

/** For each of `rows`, the written row that it is or was edited from. One that cannot be told has none. */
export function matchRows<Row extends WrittenRow>(rows: string[], written: Row[]): (Row | undefined)[] {
  const byText = groupBy(written.keys(), (index) => written[index].text);
  const byFile = groupBy(written.keys(), (index) => written[index].file);
  const copies = rows.map((text) => byText.get(text) ?? []);
  // A text that only one file has shows which file the rows above it can belong to.
  const nextCertain: (number | undefined)[] = [];
  for (let row = rows.length - 1, next: number | undefined; row >= 0; row--)
    next = nextCertain[row] = copies[row].length === 1 ? copies[row][0] : next;

  let previous: number | undefined;
  return rows.map((text, row) => {
    // The usual case, which keeps a long document quick.
    if (previous !== undefined && written.at(previous + 1)?.text === text) return written[++previous];
    const label = readLabel(text);
    // An edited path ends the file above it, as any path does.
    if (copies[row].length === 0 && label === undefined) {
      if (/^\S/.test(text)) previous = undefined;
      return undefined;
    }
    const isSame = (index: number): boolean =>
      copies[row].length > 0 ? written[index].text === text : readLabel(written[index].text) === label;
    const findInFileOf = (
      anchor: number | undefined,
      isPlaced: (index: number, anchor: number) => boolean,
    ): number | undefined =>
      anchor === undefined
        ? undefined
        : byFile.get(written[anchor].file)?.find((index) => isPlaced(index, anchor) && isSame(index));
    const found =
      (copies[row].length === 1 ? copies[row][0] : undefined) ??
      findInFileOf(previous, (index, anchor) => index > anchor) ??
      findInFileOf(nextCertain[row], (index, anchor) => index < anchor) ??
      // A row that was moved or copied within its file.
      (copies[row].length > 0 ? findInFileOf(previous, () => true) : undefined);
    previous = found ?? previous;
    return found === undefined ? undefined : written[found];
  });
}

function readLabel(text: string): string | undefined {
  return LINE_LABEL.exec(text)?.[0].trimStart();
}
