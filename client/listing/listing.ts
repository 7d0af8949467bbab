// Formats hits as plain text, for the results document, the clipboard and the agent tool.

import { placeTrails } from "../../shared/hit-lines";
import { LIMITS } from "../../shared/limits";
import type { Hit, HitLine, Range } from "../../shared/search";
import { formatPreview } from "../search/snippet";

/** A line of a listing that links to a file, or to a line in it. */
export interface ListingEntry {
  /** The line number within the listing, from 0. */
  row: number;
  hit: Hit;
  /** Absent on the line that names the file. Context lines have no ranges. */
  source?: HitLine;
  highlights: Range[];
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
}

/** Puts the text in column 8, a tab stop. From any other column, the first tab of an indent would be drawn short. */
export const EDITOR_NUMBER_WIDTH = 6;

export function buildListing(
  hits: Hit[],
  formatPath: (hit: Hit) => string,
  { header = [], topLevel, numberWidth = 0 }: ListingOptions = {},
): Listing {
  const rows = header.map(toSingleLine);
  const entries: ListingEntry[] = [];
  for (const hit of hits) {
    if (rows.length > 0) rows.push("");
    const path = toSingleLine(formatPath(hit));
    entries.push({ row: rows.length, hit, highlights: [] });
    rows.push(path);

    const lines = mergeContextLines(hit);
    const width = Math.max(numberWidth, String((lines.at(-1)?.line ?? 0) + 1).length + 2);
    const hasContext = lines.length > hit.lines.length;
    const trails = placeTrails(hit.lines, ({ symbols }) => symbols);
    lines.forEach(({ line, text, match }, index) => {
      const label = formatLineLabel(line, width, match !== undefined);
      if (hasContext && index > 0 && line > lines[index - 1].line + 1) rows.push("--".padStart(width + 1));
      const trail = trails.get(line);
      if (topLevel && trail !== undefined) rows.push(`  § ${toSingleLine(trail || topLevel)}`);
      const shift = label.length + (match?.preview.cutBefore ? 1 : 0);
      const highlights = (match?.preview.ranges ?? []).map(([start, end]): Range => [
        start + shift,
        end + shift,
      ]);
      const source = match ?? { line, ranges: [], preview: { text, ranges: [] } };
      entries.push({ row: rows.length, hit, source, highlights });
      rows.push(label + toSingleLine(text));
    });
    if (hit.lineCount > hit.lines.length) rows.push(`  … +${hit.lineCount - hit.lines.length}`);
  }
  return { text: rows.join("\n"), entries };
}

/** As in ripgrep: "12:" before a matching line, "13-" before a context line. */
export function formatLineLabel(line: number, width: number, isMatch: boolean): string {
  return `${String(line + 1).padStart(width)}${isMatch ? ":" : "-"} `;
}

/**
 * Shows a matching line as its context lines are shown: whole, indent included. One that is longer than they may be
 * keeps its preview, behind its indent. The line must have been fetched with `wholeLines`.
 */
export function restoreIndent({ text, ...line }: HitLine): HitLine {
  if (text === undefined) return line;
  if (text.length <= LIMITS.previewLength) return { ...line, preview: { text, ranges: line.ranges } };
  const { preview } = line;
  const head = text.slice(0, LIMITS.previewLength);
  // A preview keeps the part of the indent that is matched.
  const indent = head.slice(
    0,
    Math.max(0, measureIndent(head) - (preview.cutBefore ? 0 : measureIndent(preview.text))),
  );
  const lead = indent + (preview.cutBefore ? "…" : "");
  const ranges = preview.ranges.map(([start, end]): Range => [start + lead.length, end + lead.length]);
  return { ...line, preview: { text: lead + preview.text, ranges, cutAfter: preview.cutAfter } };
}

function measureIndent(text: string): number {
  return text.length - text.trimStart().length;
}

/** Matching and context lines in file order, without duplicates where contexts overlap. */
function mergeContextLines({ lines }: Hit): { line: number; text: string; match?: HitLine }[] {
  const context = lines.flatMap(({ before = [], after = [] }) => [...before, ...after]);
  const matches = lines.map((match) => ({ line: match.line, text: formatPreview(match.preview), match }));
  const byNumber = new Map([...context, ...matches].map((entry) => [entry.line, entry]));
  return [...byNumber.values()].sort((a, b) => a.line - b.line);
}

/** A file name can contain a line break, which would shift every later link to the wrong line. */
export function toSingleLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]/g, " ");
}
