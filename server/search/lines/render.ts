// Renders what a hit shows of its file as text: JSON, or whatever a printer makes. Text passes between threads at the
// cost of a copy, and it comes in pieces, so that no file's output has to be held whole.
import type { Hit, SearchParams } from "../../../shared/search";
import type { Document } from "../../documents/document";
import type { Matches, Span } from "../../match/cursors";
import { findProminentDefinitions } from "../../scoring/analysis";
import { FoundLines } from "./found-lines";
import { buildHitLines } from "./hit-lines";
import { chooseLines, countMatchedLines } from "./matched-lines";
import { buildMatches } from "./matches";
import type { PreviewOptions } from "./preview";

const DEFAULT_MAX_LINES = 5;
const PIECE_LENGTH = 1 << 18;

export type RenderOptions = Pick<SearchParams, "maxLines" | "context" | "wholeLines" | "matches"> &
  PreviewOptions;

/** A file has at least one piece. */
export interface Piece {
  encoding: string;
  lineCount: number;
  /** The JSON of some lines with commas between them, or a printer's output. */
  lines: string;
  /** The same for `Hit.matches`. */
  matches?: string;
  /** A line so far had more ranges than it may carry. */
  isCut?: boolean;
}

interface MatchedFile {
  document: Document;
  matches: Matches;
  /** False if the index knows that no term is in a definition. */
  mayBeProminent: boolean;
}

/** A file on disk has the `root` of its folder, and any other its `repo`. */
export type HitNames = Pick<Hit, "uri" | "path"> & { root?: string; repo?: string };

/** A hit as a printer sees it. Nothing is scanned until it is asked for. */
export interface PrintedHit extends HitNames {
  countLines(): number;
  findLines(): FoundLines;
}

/** Turns a hit into pieces of output, on whichever thread has read its file. Each is bytes, as a Latin-1 string. */
export type Printer = (hit: PrintedHit) => Iterable<string>;

/** Names a printer to any thread: the path of a bundle that exports `createPrinter`, and plain data to call that with. */
export interface PrinterSpec {
  bundle: string;
  options: unknown;
}

export function* renderJson(
  file: MatchedFile,
  options: RenderOptions,
  findGroups: (span: Span) => string[] | undefined,
): Generator<Piece> {
  const { document, matches } = file;
  const { units, encoding } = document;
  const { maxLines, context = 0, wholeLines = false } = options;
  const { lineCount, chosen } =
    maxLines === 0 ? { lineCount: 0, chosen: [] } : chooseBestLines(file, options);
  let isCut: boolean | undefined;
  const hitLines =
    lineCount === 0
      ? []
      : buildHitLines(units, new FoundLines(units, matches, options, chosen), document.headings, {
          context,
          wholeLines,
          onCut: () => (isCut = true),
        });
  for (const lines of stringifyInPieces(hitLines)) yield { encoding, lineCount, lines, isCut };
  if (!options.matches) return;
  for (const text of stringifyInPieces(buildMatches(units, matches, findGroups)))
    yield { encoding, lineCount, lines: "", matches: text };
}

export function* renderWithPrinter(
  file: MatchedFile,
  options: RenderOptions,
  names: HitNames,
  print: Printer,
): Generator<Piece> {
  const { units, encoding } = file.document;
  const output = print({
    uri: names.uri,
    path: names.path,
    repo: names.repo,
    root: names.root,
    countLines: () => countMatchedLines(units, file.matches),
    findLines: () =>
      new FoundLines(
        units,
        file.matches,
        options,
        options.maxLines === Infinity ? undefined : chooseBestLines(file, options).chosen,
      ),
  });
  for (const lines of output) yield { encoding, lineCount: 0, lines };
}

function chooseBestLines(
  { document, matches, mayBeProminent }: MatchedFile,
  { maxLines = DEFAULT_MAX_LINES }: RenderOptions,
): ReturnType<typeof chooseLines> {
  // A file has no more lines than units, and then none need be chosen.
  if (maxLines > document.units.length) return { lineCount: countMatchedLines(document.units, matches) };
  return chooseLines(document.units, matches, maxLines, {
    headings: document.headings,
    prominent: mayBeProminent ? createDefinitionTest(document) : undefined,
  });
}

/** Returns a test for whether a span covers the whole name of a definition. */
function createDefinitionTest(document: Document): (span: Span) => boolean {
  let startsByEnd: Map<number, number> | undefined;
  return (span) => {
    startsByEnd ??= new Map(findProminentDefinitions(document).map(([start, end]) => [end, start]));
    return (startsByEnd.get(span.end) ?? -1) >= span.start;
  };
}

/** Yields at least one piece, which may be empty. */
function* stringifyInPieces(values: Iterable<unknown>): Generator<string> {
  let piece: string[] = [];
  let length = 0;
  for (const value of values) {
    if (length >= PIECE_LENGTH) {
      yield piece.join(",");
      [piece, length] = [[], 0];
    }
    const json = JSON.stringify(value);
    piece.push(json);
    length += json.length;
  }
  yield piece.join(",");
}
