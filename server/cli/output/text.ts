import type { Facets, Hit, SearchResult } from "../../../shared/search";
import { counted } from "./quantities";
import { type Row, rowsOf } from "./rows";
import { highlight, type Style } from "./style";

interface TextOptions {
  pathOf: (hit: Hit) => string;
  style: Style;
  /** For a terminal: each path once, above its lines. Otherwise PATH:LINE:TEXT, as grep prints. */
  grouped: boolean;
  withContext: boolean;
}

export function* textOf(result: SearchResult, options: TextOptions): Generator<string> {
  const { style, grouped, withContext } = options;
  if (result.interpretation !== undefined) yield `${style.aside(`Query: ${result.interpretation}`)}\n`;
  for (const [index, hit] of result.hits.entries()) {
    if (index > 0 && (grouped || withContext)) yield grouped ? "\n" : "--\n";
    yield* grouped ? groupedHit(hit, options) : flatHit(hit, options);
    if (hit.explanation) yield `${style.aside(explanationOf(hit))}\n`;
  }
  if (result.facets) yield* facetLines(result.facets, style);
}

function* groupedHit(hit: Hit, options: TextOptions): Generator<string> {
  const { style, pathOf } = options;
  const notes = [hit.kind === "related" && "related", !hit.encoding.startsWith("utf8") && hit.encoding];
  const note = notes.filter(Boolean).join(", ");
  yield `${style.path(pathOf(hit))}${note && style.aside(` (${note})`)}\n`;
  let trail = "";
  yield* rowLines(hit, options, ({ headings, matching }) => {
    const next = matching ? (headings ?? []).join(" › ") : trail;
    const heading = next === trail || next === "" ? "" : `${style.aside(`§ ${next}`)}\n`;
    trail = next;
    return heading;
  });
  const more = hit.lineCount - hit.lines.length;
  if (more > 0 && hit.lines.length > 0) yield `${style.aside(`… ${counted(more, "more line")}`)}\n`;
}

function* flatHit(hit: Hit, options: TextOptions): Generator<string> {
  const path = options.style.path(options.pathOf(hit));
  if (hit.lines.length === 0) yield `${path}\n`;
  yield* rowLines(hit, options, (row) => path + separatorOf(row));
}

function* rowLines(hit: Hit, options: TextOptions, prefixOf: (row: Row) => string): Generator<string> {
  const { style, withContext } = options;
  let previous: number | undefined;
  for (const row of rowsOf(hit)) {
    if (withContext && previous !== undefined && row.number > previous + 1) yield "--\n";
    previous = row.number;
    const number = style.lineNumber(String(row.number));
    yield `${prefixOf(row)}${number}${separatorOf(row)}${highlight(row.preview, style)}\n`;
  }
}

function separatorOf(row: Row): string {
  return row.matching ? ":" : "-";
}

function explanationOf({ score, explanation = [] }: Hit): string {
  const parts = (operation: string): string[] =>
    explanation
      .filter((part) => part.operation === operation)
      .map(({ name, value }) => `${value.toFixed(3)} ${name}`);
  return `  score ${score.toFixed(3)} = ${[`(${parts("add").join(" + ")})`, ...parts("multiply")].join(" × ")}`;
}

function* facetLines(facets: Facets, style: Style): Generator<string> {
  yield "\n";
  for (const [name, values] of Object.entries(facets)) {
    const counts = values.map(({ value, count }) => `${value || "."} ${count}`);
    if (counts.length > 0) yield `${style.aside(`${name}:`)} ${style.plain(counts.join(", "))}\n`;
  }
}
