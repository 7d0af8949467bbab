// Renders what a hit shows of its file as text: JSON, or whatever a printer makes. Text passes between threads at the
// cost of a copy, and it comes in pieces, so that no file's output has to be held whole.
import { computeChecksum } from "../../../shared/edits";
import type { Hit, HitLine, SearchParams } from "../../../shared/search";
import type { Document } from "../../documents/document";
import { LineCounter } from "../../documents/lines";
import type { Matches, Span } from "../../match/cursors";
import type { Subject } from "../../match/views";
import { FoundLines } from "./found-lines";
import { buildHitLines } from "./hit-lines";
import type { LineChooser } from "./line-chooser";
import { countMatchedLines } from "./matched-lines";
import { countMatches, MatchReader } from "./matches";
import type { PreviewOptions } from "./preview";

const DEFAULT_MAX_LINES = 5;
const PIECE_LENGTH = 1 << 18;

export type RenderOptions = Pick<
  SearchParams,
  "maxLines" | "firstLines" | "contextBefore" | "contextAfter" | "wholeLines" | "matches" | "lineMatches"
> &
  PreviewOptions;

/** A file has at least one piece. */
export interface Piece {
  encoding: string;
  document?: string;
  lineCount: number;
  bestLine?: number;
  matchCount?: number;
  checksum?: string;
  /** The JSON of some lines with commas between them, or a printer's output. */
  lines: string;
  /** The same for `Hit.matches`. */
  matches?: string;
  /** A line so far had more ranges than it may carry. */
  isCut?: boolean;
}

interface MatchedFile {
  subject: Subject;
  matches: Matches;
  chooser: LineChooser;
}

/** A file on disk has the `root` of its folder, and any other its `repo`. */
export type HitNames = Pick<Hit, "uri" | "path"> & { root?: string; repo?: string };

/** A hit as a printer sees it. Nothing is scanned until it is asked for. */
export interface PrintedHit extends HitNames {
  document: Document;
  countLines(): number;
  /** It may go on past `firstLines`, since a printer can show such a line as context. */
  findLines(): FoundLines;
}

/** Turns a hit into pieces of output, on whichever thread has read its file. Each is bytes, as a Latin-1 string. */
export type Printer = (hit: PrintedHit) => Iterable<string>;

/** Names a printer to any thread: the name of a script that exports `createPrinter`, and plain data to call that with. */
export interface PrinterSpec {
  script: string;
  options: unknown;
  /** Its output names places in files, which an extracted text has not. Such files then count as not matching. */
  omitsDocuments?: boolean;
}

export function* renderJson(
  file: MatchedFile,
  options: RenderOptions,
  findGroups: (span: Span) => string[] | undefined,
): Generator<Piece> {
  const { subject, matches, chooser } = file;
  const { document } = subject;
  const { units, encoding } = document;
  const {
    maxLines = DEFAULT_MAX_LINES,
    firstLines,
    contextBefore = 0,
    contextAfter = 0,
    wholeLines = false,
  } = options;
  const choice = maxLines === 0 ? undefined : chooser.choose(document, matches, maxLines, firstLines);
  const head: Omit<Piece, "lines"> = {
    encoding,
    document: document.format,
    lineCount: choice?.lineCount ?? 0,
  };
  if (options.lineMatches) head.matchCount = countMatches(matches);
  if (options.matches) head.checksum = computeChecksum(document.text);
  let hitLines: Iterable<HitLine> = [];
  if (choice && choice.lineCount > 0) {
    head.bestLine = new LineCounter(units).positionAt(choice.bestAnchor).line;
    hitLines = buildHitLines(subject, new FoundLines(units, matches, options, choice.chosen), {
      contextBefore,
      contextAfter,
      wholeLines,
      matches: options.lineMatches ? new MatchReader(subject, matches, findGroups) : undefined,
      onCut: () => (head.isCut = true),
    });
  }
  for (const lines of stringifyInPieces(hitLines)) yield { ...head, lines };
  if (!options.matches) return;
  for (const text of stringifyInPieces(new MatchReader(subject, matches, findGroups).read()))
    yield { ...head, lines: "", matches: text };
}

export function* renderWithPrinter(
  file: MatchedFile,
  options: RenderOptions,
  names: HitNames,
  print: Printer,
): Generator<Piece> {
  const {
    subject: { document },
    matches,
    chooser,
  } = file;
  const { units, encoding } = document;
  const { maxLines = DEFAULT_MAX_LINES, firstLines } = options;
  // A file has no more lines than units, and then none need be chosen.
  const choose = (): number[] | undefined =>
    maxLines > units.length ? undefined : chooser.choose(document, matches, maxLines, firstLines).chosen;
  const output = print({
    uri: names.uri,
    path: names.path,
    repo: names.repo,
    root: names.root,
    document,
    countLines: () => countMatchedLines(units, matches),
    findLines: () => new FoundLines(units, matches, options, choose()),
  });
  for (const lines of output) yield { encoding, lineCount: 0, lines };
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
