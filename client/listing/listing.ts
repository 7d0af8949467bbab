// Formats hits as plain text, for the results document, the clipboard and the agent tool.

import { mergeContextLines, placeTrails } from "../../shared/hit-lines";
import { LIMITS } from "../../shared/limits";
import { ENGLISH_WORDING, type LocationWording } from "../../shared/locations";
import { toShownLine } from "../../shared/notebook-lines";
import type { Hit, HitLine, Range } from "../../shared/search";
import { describePlace } from "../search/places";
import { countColumns } from "../search/snippet";

/** A line of a listing that links to a file, or to a line in it. */
export interface ListingEntry {
  /** The line number within the listing, from 0. */
  row: number;
  hit: Hit;
  /** Absent on the line that names the file. Context lines have no ranges. */
  source?: HitLine;
  highlights: Range[];
  /** Of what stands before the line's text. */
  labelLength: number;
}

export interface Listing {
  text: string;
  entries: ListingEntry[];
}

interface ListingOptions {
  header?: string[];
  /** With this, the lines stand under the definitions around them. It is the name for being in none. */
  topLevel?: string;
  /** The least width of the line numbers. */
  numberWidth?: number;
  wording?: LocationWording;
}

/** Puts the text in column 8, a tab stop. From any other column, the first tab of an indent would be drawn short. */
export const EDITOR_NUMBER_WIDTH = 6;

export function buildListing(
  hits: Hit[],
  formatPath: (hit: Hit) => string,
  { header = [], topLevel, numberWidth = 0, wording = ENGLISH_WORDING }: ListingOptions = {},
): Listing {
  const rows = header.map(toSingleLine);
  const entries: ListingEntry[] = [];
  for (const hit of hits) {
    if (rows.length > 0) rows.push("");
    const path = toSingleLine(formatPath(hit));
    entries.push({ row: rows.length, hit, highlights: [], labelLength: 0 });
    rows.push(path);

    const shown = hit.lines.map(toShownLine);
    const lines = mergeContextLines(shown);
    const labels = new LineLabels(hit, lines.at(-1)?.line ?? 0, numberWidth, wording);
    const hasContext = lines.length > hit.lines.length;
    const trails = placeTrails(shown, (line) => (labels.hasPlaces ? line.headings : line.symbols));
    lines.forEach(({ line, text, match }, index) => {
      const label = labels.format(line);
      if (hasContext && index > 0 && line > lines[index - 1].line + 1)
        rows.push("--".padStart(labels.width + 1));
      const trail = trails.get(line);
      const title = trail === "" ? topLevel : trail;
      if (title && (topLevel || labels.hasPlaces)) rows.push(`  § ${toSingleLine(title)}`);
      // Documents have a blank line after each paragraph and cell.
      if (hit.document !== undefined && labels.hasPlaces && !match && text === "") return;
      const shift = label.length + (match?.preview.cutBefore ? 1 : 0);
      const highlights = (match?.preview.ranges ?? []).map(([start, end]): Range => [
        start + shift,
        end + shift,
      ]);
      const source = match ?? { line, ranges: [], preview: { text, ranges: [] } };
      entries.push({ row: rows.length, hit, source, highlights, labelLength: label.length });
      rows.push(label + toSingleLine(text));
    });
    if (hit.lineCount > hit.lines.length) rows.push(`  … +${hit.lineCount - hit.lines.length}`);
  }
  return { text: rows.join("\n"), entries };
}

/**
 * What stands before the lines of one hit. As in ripgrep, that is "12:" before a matching line and "13-" before a
 * context line. In a document or notebook it is "page 3:", and a bare "-".
 */
export class LineLabels {
  readonly hasPlaces: boolean;
  /** In columns, without the colon. */
  readonly width: number;
  /** By the number of each matching line. */
  private readonly places: Map<number, string | undefined>;

  constructor(hit: Hit, lastLine: number, minWidth: number, wording: LocationWording) {
    this.places = new Map(hit.lines.map((line) => [line.line, describePlace(hit, line, wording)]));
    const places = [...new Set(this.places.values())];
    this.hasPlaces = places.some((place) => place !== undefined);
    this.width = places.reduce(
      (width, place = String(lastLine + 1)) => Math.max(width, countColumns(place) + 2),
      minWidth,
    );
  }

  format(line: number): string {
    const isMatch = this.places.has(line);
    const name = this.places.get(line) ?? (isMatch || !this.hasPlaces ? String(line + 1) : "");
    const padding = " ".repeat(Math.max(0, this.width - countColumns(name)));
    return `${padding}${toSingleLine(name)}${isMatch ? ":" : "-"} `;
  }
}

/**
 * Shows a matching line as its context lines are shown: whole, indent included. One that is longer than they may be,
 * or decoded, keeps its preview, behind its indent. The line must have been fetched with `wholeLines`.
 */
export function restoreIndent({ text, ...line }: HitLine): HitLine {
  if (text === undefined) return line;
  const { preview } = line;
  if (text.length <= LIMITS.previewLength && !preview.decoded)
    return { ...line, preview: { text, ranges: line.ranges } };
  // The indent of a notebook's JSON is not that of its cell.
  if (line.location?.notebookCell !== undefined) return line;
  const head = text.slice(0, LIMITS.previewLength);
  // A preview keeps the part of the indent that is matched.
  const indent = head.slice(
    0,
    Math.max(0, measureIndent(head) - (preview.cutBefore ? 0 : measureIndent(preview.text))),
  );
  const lead = indent + (preview.cutBefore ? "…" : "");
  const ranges = preview.ranges.map(([start, end]): Range => [start + lead.length, end + lead.length]);
  return { ...line, preview: { ...preview, text: lead + preview.text, ranges, cutBefore: undefined } };
}

function measureIndent(text: string): number {
  return text.length - text.trimStart().length;
}

/** A file name can contain a line break, which would shift every later link to the wrong line. */
export function toSingleLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]/g, " ");
}
