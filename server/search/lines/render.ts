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

export interface MatchedFile {
  document: Document;
  matches: Matches;
  /** False if the index knows that no term is in a definition. */
  mayBeProminent: boolean;
}

/** A hit as a printer sees it. Nothing is scanned until it is asked for. */
export interface PrintedHit extends Pick<Hit, "uri" | "path" | "repo"> {
  countLines(): number;
  findLines(): FoundLines;
}

/** Turns a hit into output, on whichever thread has read its file. */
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
  for (const lines of joinInPieces(stringifyEach(hitLines), ",")) yield { encoding, lineCount, lines, isCut };
  if (!options.matches) return;
  for (const text of joinInPieces(stringifyEach(buildMatches(units, matches, findGroups)), ","))
    yield { encoding, lineCount, lines: "", matches: text };
}

export function* renderWithPrinter(
  file: MatchedFile,
  options: RenderOptions,
  names: Pick<Hit, "uri" | "path" | "repo">,
  print: Printer,
): Generator<Piece> {
  const { units, encoding } = file.document;
  const { maxLines = DEFAULT_MAX_LINES } = options;
  const output = print({
    uri: names.uri,
    path: names.path,
    repo: names.repo,
    countLines: () => countMatchedLines(units, file.matches),
    // A file has no more lines than units, and then none need be chosen.
    findLines: () =>
      new FoundLines(
        units,
        file.matches,
        options,
        maxLines > units.length ? undefined : chooseBestLines(file, options).chosen,
      ),
  });
  for (const lines of joinInPieces(output, "")) yield { encoding, lineCount: 0, lines };
}

function chooseBestLines(
  { document, matches, mayBeProminent }: MatchedFile,
  { maxLines = DEFAULT_MAX_LINES }: RenderOptions,
): ReturnType<typeof chooseLines> {
  return chooseLines(document.units, matches, maxLines, {
    headings: () => document.headings,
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

function* stringifyEach(values: Iterable<unknown>): Generator<string> {
  for (const value of values) yield JSON.stringify(value);
}

/** Yields at least one piece, which may be empty. */
function* joinInPieces(texts: Iterable<string>, separator: string): Generator<string> {
  let piece: string[] = [];
  let length = 0;
  for (const text of texts) {
    if (length >= PIECE_LENGTH) {
      yield piece.join(separator);
      [piece, length] = [[], 0];
    }
    piece.push(text);
    length += text.length;
  }
  yield piece.join(separator);
}
