// Where the cells of a Jupyter notebook lie in its JSON. Hits keep the JSON's offsets, so the server needs this to name
// a hit's cell, and the client to find the match inside it.
import type { Range } from "./search";

export interface JsonCell {
  /** From its opening brace to after its closing one. */
  range: Range;
  isMarkdown: boolean;
  /** The strings that its source is made of, without their quotes. */
  source: Range[];
}

export interface NotebookJson {
  cells: JsonCell[];
  /** The values of outputs and attachments that are images or other media, from the first string to the last. */
  media: Range[];
}

/** A cell's source as the notebook editor shows it. */
interface CellSource {
  text: string;
  /** For each offset in `text`, and for its end, the offset in the JSON. */
  offsets: number[];
}

/** The keys that lead to a value. An array's element has none. */
type KeyPath = (string | undefined)[];

/** Version 3 of the format has bare names in place of media types. */
const MEDIA_KEY = /^(?:(?:image|audio|video)\\?\/|application\\?\/pdf$|(?:png|jpeg|svg|pdf)$)/;
const BACKSLASH = 0x5c;

export function isNotebookPath(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

/** Undefined if the text is not JSON, as with the marks of a merge conflict in it. */
export function parseNotebook(json: string): NotebookJson | undefined {
  if (!isJson(json)) return undefined;
  const cells: JsonCell[] = [];
  const media: Range[] = [];
  const path: KeyPath = [];
  let cell: JsonCell | undefined;
  let cellDepth = 0;
  let mediaValue: Range | undefined;

  function readValue(start: number, end: number): void {
    const key = path.at(-1) ?? path.at(-2) ?? "";
    const field = cell && path[cellDepth];
    if (cell && field === "cell_type") cell.isMarkdown = json.slice(start, end) === "markdown";
    else if (cell && (field === "source" || field === "input")) cell.source.push([start, end]);
    else if (mediaValue) mediaValue[1] = end;
    else if ((field === "outputs" || field === "attachments") && MEDIA_KEY.test(key))
      media.push((mediaValue = [start, end]));
  }

  const token = /["[\]{}]/g;
  const colon = /\s*:/y;
  for (let found; (found = token.exec(json));) {
    const at = found.index;
    if (found[0] === '"') {
      const end = findClosingQuote(json, at);
      token.lastIndex = colon.lastIndex = end + 1;
      if (colon.test(json)) [path[path.length - 1], mediaValue] = [json.slice(at + 1, end), undefined];
      else readValue(at + 1, end);
    } else if (found[0] === "{" || found[0] === "[") {
      if (found[0] === "{" && leadsToCell(path)) {
        cells.push((cell = { range: [at, at], isMarkdown: false, source: [] }));
        cellDepth = path.length;
      }
      path.push(undefined);
    } else {
      path.pop();
      mediaValue = undefined;
      if (cell && path.length === cellDepth) [cell.range[1], cell] = [at + 1, undefined];
    }
  }
  return { cells, media };
}

export function readCellSource(json: string, { source, range }: JsonCell): CellSource {
  const offsets: number[] = [];
  for (const [start, end] of source) {
    for (let at = start; at < end; at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2)
      offsets.push(at);
  }
  offsets.push(source.at(-1)?.[1] ?? range[0]);
  const text = source.map(([start, end]) => JSON.parse(json.slice(start - 1, end + 1)) as string).join("");
  return { text, offsets };
}

/** The index of the first of these ordered ranges that ends after `offset`, or their number if none does. */
export function findRangeFrom(ranges: Range[], offset: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle][1] > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Version 3 keeps its cells in worksheets. */
function leadsToCell(path: KeyPath): boolean {
  const isInPlace = path.length === 2 || (path.length === 4 && path[0] === "worksheets");
  return isInPlace && path.at(-2) === "cells" && path.at(-1) === undefined;
}

function findClosingQuote(json: string, opening: number): number {
  for (let at = json.indexOf('"', opening + 1); ; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}
