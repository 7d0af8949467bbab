// A Jupyter notebook is searched as its JSON. This tells which cell an offset is in, and which parts are images.
import { findRangeFrom, type NotebookJson, parseNotebook, readCellSource } from "../../shared/notebook-json";
import type { HitLocation, Range } from "../../shared/search";
import type { Heading } from "./outline/headings";
import { findMarkdownHeadings } from "./outline/markdown";

const DATA_URI = /data:[\w.+-]{1,64}\\?\/[\w.+-]{1,64}(?:;[\w.=-]{1,64}){0,4};base64,/g;
const BASE64_RUN = /[A-Za-z\d+/=]*/y;
/** Some writers of JSON escape "/", "+" and "=". */
const ESCAPED_BASE64 = /\\\/|\\u00(?:2[bf]|3d)/iy;
/** A line break in a JSON string, with the step to the next string if that holds the next line. */
const LINE_BREAK = /(?:\\\\)?(?:\\r)?\\n(?:"\s*,\s*")?/y;
/** Base64 is wrapped at these widths. After a line of any other, the next is text again. */
const WRAP_WIDTHS = [64, 76];
const SVG_TAG = /<(?!!--)[^<>]*>/g;

export class Notebook {
  private readonly cellRanges: Range[];
  private cachedImages?: Range[];

  private constructor(
    private readonly text: string,
    private readonly json: NotebookJson,
  ) {
    this.cellRanges = json.cells.map(({ range }) => range);
  }

  /** Undefined for a broken notebook, which is a text like any other. */
  static parse(text: string): Notebook | undefined {
    const json = parseNotebook(text);
    return json && new Notebook(text, json);
  }

  /** In file order, without overlaps. */
  get images(): Range[] {
    const { text, json } = this;
    return (this.cachedImages ??= mergeRanges([
      ...json.media.flatMap((value) => findImageParts(text, value)),
      ...findDataUris(text),
    ]));
  }

  locate(offset: number): HitLocation | undefined {
    const notebookCell = findRangeFrom(this.cellRanges, offset);
    return (this.cellRanges.at(notebookCell)?.[0] ?? Infinity) <= offset ? { notebookCell } : undefined;
  }

  /** False in an output, and in the JSON around the cells' sources. */
  isInSource(offset: number): boolean {
    const cell = this.json.cells.at(findRangeFrom(this.cellRanges, offset));
    return (cell?.source.at(findRangeFrom(cell.source, offset))?.[0] ?? Infinity) <= offset;
  }

  findHeadings(): Heading[] {
    return this.json.cells
      .filter(({ isMarkdown }) => isMarkdown)
      .flatMap((cell) => {
        const { text, offsets } = readCellSource(this.text, cell);
        return findMarkdownHeadings(text).map((heading) => ({
          ...heading,
          start: offsets[heading.start],
          end: offsets[heading.end],
          sectionStart: offsets[heading.sectionStart],
        }));
      });
  }

  /** The text with a space in place of each image. */
  removeImages(): string {
    const { text, images } = this;
    const starts = [0, ...images.map(([, end]) => end)];
    return starts.map((start, index) => text.slice(start, images.at(index)?.[0])).join(" ");
  }
}

/** All of a value in base64. Of an SVG only the tags, as a reader sees the labels between them. */
function findImageParts(text: string, [start, end]: Range): Range[] {
  const value = text.slice(start, end);
  if (!value.includes("<")) return [[start, end]];
  return Array.from(value.matchAll(SVG_TAG), ({ 0: tag, index }) => [
    start + index,
    start + index + tag.length,
  ]);
}

/** The base64 of each, without the media type before it. */
function findDataUris(text: string): Range[] {
  return Array.from(text.matchAll(DATA_URI), ({ 0: prefix, index }) => [
    index + prefix.length,
    findBase64End(text, index + prefix.length),
  ]);
}

function findBase64End(text: string, start: number): number {
  const skip = (pattern: RegExp, offset: number): number => {
    pattern.lastIndex = offset;
    return pattern.test(text) ? pattern.lastIndex : offset;
  };
  for (let at = start, width = 0; ;) {
    const end = skip(BASE64_RUN, at);
    width += end - at;
    at = skip(ESCAPED_BASE64, end);
    if (at > end) width++;
    else if (WRAP_WIDTHS.includes(width)) [at, width] = [skip(LINE_BREAK, end), 0];
    if (at === end) return end;
  }
}

function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) merged.push([start, end]);
  }
  return merged;
}
