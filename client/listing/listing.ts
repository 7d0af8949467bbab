// Formats hits as plain text, for the results document, the clipboard and the agent tool.

import { placeTrails } from "../../shared/hit-lines";
import type { Hit, HitLine, Range } from "../../shared/search";
import { formatPreview } from "../search/snippet";

/** A line of a listing that links to a file, or to a line in it. */
export interface ListingEntry {
  /** The line number within the listing, from 0. */
  row: number;
  hit: Hit;
  /** Absent on the line that names the file. Context lines have no ranges. */
  source?: HitLine;
  /** The length of the path or the padded line number that starts the line. */
  labelLength: number;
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
}

/** Uses ripgrep's format: "12:" before a matching line, "13-" before a context line. */
export function buildListing(
  hits: Hit[],
  formatPath: (hit: Hit) => string,
  { header = [], topLevel }: ListingOptions = {},
): Listing {
  const rows = header.map(toSingleLine);
  const entries: ListingEntry[] = [];
  for (const hit of hits) {
    if (rows.length > 0) rows.push("");
    const path = toSingleLine(formatPath(hit));
    entries.push({ row: rows.length, hit, labelLength: path.length, highlights: [] });
    rows.push(path);

    const lines = mergeContextLines(hit);
    const width = String((lines.at(-1)?.line ?? 0) + 1).length + 2;
    const hasContext = lines.length > hit.lines.length;
    const trails = placeTrails(hit.lines, ({ symbols }) => symbols);
    lines.forEach(({ line, text, match }, index) => {
      if (hasContext && index > 0 && line > lines[index - 1].line + 1) rows.push("--".padStart(width + 1));
      const trail = trails.get(line);
      if (topLevel && trail !== undefined) rows.push(`  § ${toSingleLine(trail || topLevel)}`);
      const label = `${String(line + 1).padStart(width)}${match ? ":" : "-"} `;
      const shift = label.length + (match?.preview.cutBefore ? 1 : 0);
      const highlights = (match?.preview.ranges ?? []).map(([start, end]): Range => [
        start + shift,
        end + shift,
      ]);
      const source = match ?? { line, ranges: [], preview: { text, ranges: [] } };
      entries.push({ row: rows.length, hit, source, labelLength: width, highlights });
      rows.push(label + toSingleLine(text));
    });
    if (hit.lineCount > hit.lines.length) rows.push(`  … +${hit.lineCount - hit.lines.length}`);
  }
  return { text: rows.join("\n"), entries };
}

/** Matching and context lines in file order, without duplicates where contexts overlap. */
function mergeContextLines({ lines }: Hit): { line: number; text: string; match?: HitLine }[] {
  const context = lines.flatMap(({ before = [], after = [] }) => [...before, ...after]);
  const matches = lines.map((match) => ({ line: match.line, text: formatPreview(match.preview), match }));
  const byNumber = new Map([...context, ...matches].map((entry) => [entry.line, entry]));
  return [...byNumber.values()].sort((a, b) => a.line - b.line);
}

/** A file name can contain a line break, which would shift every later link to the wrong line. */
function toSingleLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]/g, " ");
}
