// The default output format: matching lines with their context, as grep and ripgrep print them.
import { formatTrail, placeTrails } from "../../../shared/hit-lines";
import { describeLocation, ENGLISH_WORDING } from "../../../shared/locations";
import type { Facets, Hit, HitLine, Preview, SearchResult } from "../../../shared/search";
import { formatCount } from "../../platform/format";
import { highlight, type Style } from "./style";

/** Stands for the trail of lines that follow a definition and are in none. */
export const TOP_LEVEL = "(top level)";

interface TextOptions {
  getPath: (hit: Hit) => string;
  style: Style;
  /** For a terminal: each path once, above its lines. Otherwise PATH:LINE:TEXT, as grep prints. */
  grouped: boolean;
  withContext: boolean;
}

interface Row {
  /** The line number, from 1. */
  number: number;
  preview: Preview;
  matching: boolean;
  /** Set where the number alone would not lead a reader to the line. */
  place?: string;
}

export function* formatText(result: SearchResult, options: TextOptions): Generator<string> {
  const { style, grouped, withContext } = options;
  if (result.interpretation !== undefined) yield `${style.note(`Query: ${result.interpretation}`)}\n`;
  for (const [index, hit] of result.hits.entries()) {
    if (index > 0 && (grouped || withContext)) yield grouped ? "\n" : "--\n";
    yield* grouped ? formatGroupedHit(hit, options) : formatFlatHit(hit, options);
    if (hit.explanation) yield `${style.note(formatExplanation(hit))}\n`;
  }
  if (result.facets) yield* formatFacets(result.facets, style);
}

function* formatGroupedHit(hit: Hit, options: TextOptions): Generator<string> {
  const { style, getPath } = options;
  const notes = [hit.kind === "related" && "related", !hit.encoding.startsWith("utf8") && hit.encoding];
  const note = notes.filter(Boolean).join(", ");
  yield `${style.path(getPath(hit))}${note && style.note(` (${note})`)}\n`;
  const trails = placeTrails(hit.lines, (line) => [
    ...nameLocation(line),
    ...(line.headings ?? []),
    ...(line.symbols ?? []),
  ]);
  yield* formatRows(hit, options, ({ number }) => {
    const trail = trails.get(number - 1);
    return trail === undefined ? "" : `${style.note(`§ ${trail || TOP_LEVEL}`)}\n`;
  });
  const more = hit.lineCount - hit.lines.length;
  if (more > 0 && hit.lines.length > 0) yield `${style.note(`… ${formatCount(more, "more line")}`)}\n`;
}

function* formatFlatHit(hit: Hit, options: TextOptions): Generator<string> {
  const path = options.style.path(options.getPath(hit));
  if (hit.lines.length === 0) yield `${path}\n`;
  yield* formatRows(hit, options, (row) => path + getSeparator(row));
}

function* formatRows(hit: Hit, options: TextOptions, getPrefix: (row: Row) => string): Generator<string> {
  const { style, grouped, withContext } = options;
  // Programs read a text file's lines from a pipe, so nothing is added to those.
  const isPlaceInline = !grouped && hit.document !== undefined;
  let previous: number | undefined;
  for (const row of toRows(hit)) {
    if (withContext && previous !== undefined && row.number > previous + 1) yield "--\n";
    previous = row.number;
    const number = style.lineNumber(String(row.number));
    const place = row.place && isPlaceInline ? style.note(`[${row.place}] `) : "";
    yield `${getPrefix(row)}${number}${getSeparator(row)}${place}${highlight(row.preview, style)}\n`;
  }
}

function getSeparator(row: Row): string {
  return row.matching ? ":" : "-";
}

function formatExplanation({ score, explanation = [] }: Hit): string {
  const parts = (operation: string): string[] =>
    explanation
      .filter((part) => part.operation === operation)
      .map(({ name, value }) => `${value.toFixed(3)} ${name}`);
  return `  score ${score.toFixed(3)} = ${[`(${parts("add").join(" + ")})`, ...parts("multiply")].join(" × ")}`;
}

function* formatFacets(facets: Facets, style: Style): Generator<string> {
  yield "\n";
  for (const [name, values] of Object.entries(facets)) {
    const counts = values.map(({ value, count }) => `${value || "."} ${count}`);
    if (counts.length > 0) yield `${style.note(`${name}:`)} ${style.plain(counts.join(", "))}\n`;
  }
}

function nameLocation({ location }: Pick<HitLine, "location">): string[] {
  return location ? [describeLocation(location, ENGLISH_WORDING)] : [];
}

/** A gzipped file's lines are those of the file inside, so they need no other place. */
export function describePlace(
  document: Hit["document"],
  line: Pick<HitLine, "location" | "headings">,
): string | undefined {
  const isReflowed = document !== undefined && document !== "gzip";
  return formatTrail([...nameLocation(line), ...((isReflowed && line.headings) || [])]) || undefined;
}

/** A hit's matching and context lines in file order. A line in overlapping contexts appears once. */
export function toRows(hit: Hit): Row[] {
  const rows = new Map<number, Row>();
  for (const hitLine of hit.lines) {
    const { line, preview, before = [], after = [] } = hitLine;
    rows.set(line, {
      number: line + 1,
      preview,
      matching: true,
      place: describePlace(hit.document, hitLine),
    });
    for (const { line, text } of [...before, ...after]) {
      if (!rows.has(line))
        rows.set(line, { number: line + 1, preview: { text, ranges: [] }, matching: false });
    }
  }
  return [...rows.values()].sort((a, b) => a.number - b.number);
}
