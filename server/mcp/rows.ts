// A hit as rows of text for an agent. A row has a bounded size and is one line, whatever the file holds.
//
//   src/cart.ts (3 of 12 matching lines)
//   § Cart › add
//   41- a line of context
//   42: a matching line
import { mergeContextLines, placeTrails } from "../../shared/hit-lines";
import { LIMITS } from "../../shared/limits";
import { describeLocation, ENGLISH_WORDING } from "../../shared/locations";
import { toShownLine } from "../../shared/notebook-lines";
import type { Hit, HitLine } from "../../shared/search";

/** In UTF-8 bytes. The longest preview fits in `match`, since a UTF-16 unit takes up to three. */
const MAX_BYTES = { path: 4096, match: 3 * (LIMITS.previewLength + 2), context: 200, label: 300 };
/** Controls other than tab, and line separators. Also lone surrogates, which strict JSON parsers refuse. */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029]|\p{Cs}/gu;
const ELLIPSIS = "…";

export function isPrintable(text: string): boolean {
  return text.search(UNPRINTABLE) < 0;
}

/** Makes one line of at most `maxBytes` of any text. */
export function toRow(text: string, maxBytes: number): string {
  const row = text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
  if (Buffer.byteLength(row) <= maxBytes) return row;
  const { read } = new TextEncoder().encodeInto(row, new Uint8Array(maxBytes - Buffer.byteLength(ELLIPSIS)));
  return row.slice(0, read) + ELLIPSIS;
}

/** The file's path, then these of its lines with their context, under the definitions or headings around them. */
export function formatHit(hit: Hit, path: string, lines: HitLine[]): string {
  const rows = [toRow(path, MAX_BYTES.path) + formatRemarks(hit, lines.length)];
  const shown = lines.map(toShownLine);
  const trails = placeTrails(shown, ({ symbols, headings }) => symbols ?? headings);
  for (const { line, text, match } of mergeContextLines(shown)) {
    const trail = trails.get(line);
    if (trail !== undefined) rows.push(`§ ${toRow(trail, MAX_BYTES.label) || "(top level)"}`);
    if (match) rows.push(`${formatLabel(match)}: ${toRow(text.trim(), MAX_BYTES.match)}`);
    else if (text.trim() !== "") rows.push(`${line + 1}- ${toRow(text.trim(), MAX_BYTES.context)}`);
  }
  return rows.join("\n");
}

function formatRemarks({ kind, respelled, document, lineCount }: Hit, shownCount: number): string {
  const remarks = [
    kind === "related" && (respelled ? "another spelling" : "related"),
    document !== undefined && `text extracted from ${document}`,
    kind === "exact" &&
      shownCount > 0 &&
      lineCount > shownCount &&
      `${shownCount} of ${lineCount} matching lines`,
  ].filter((remark) => remark !== false);
  return remarks.length > 0 ? ` (${remarks.join("; ")})` : "";
}

function formatLabel({ line, location }: HitLine): string {
  const place = location && describeLocation(location, ENGLISH_WORDING);
  return place ? `${line + 1} [${toRow(place, MAX_BYTES.label)}]` : String(line + 1);
}
