// Whole answers, each within LIMITS.agentAnswerBytes. A page ends with the offset of the first file or line that it
// leaves out, so paging neither repeats nor drops one, wherever the size cuts.
import { findBestLine } from "../../shared/hit-lines";
import { LIMITS } from "../../shared/limits";
import type { CountResult, Hit, HitLine, SearchParams, SearchResult } from "../../shared/search";
import { formatCount } from "../platform/format";
import { formatHit, toRow } from "./rows";

/** So that a header leaves room for the longest path with one line. */
const HEADER = { rows: 8, rowBytes: 600 };
const FOOTER_BYTES = 150;
const SEPARATOR = "\n\n";

const IGNORED_FILES_HINT = "Ignored files, as by .gitignore, are not searched.";
const REGEX_HINT = 'The query was not read as a regular expression. For one, set mode to "regex".';
/** What an agent writes out of its habit with grep. */
const REGEX_SYNTAX = /\||\.[*+]|\\[\w.(]|^\^|\$$/;

type Query = Pick<SearchParams, "query" | "mode">;

interface PageRequest {
  /** The first rows of the answer. */
  summary: string[];
  offset: number;
  /** How many files or lines the page may have. The result has more if there is a next page. */
  limit: number;
  displayPath(uri: string): string;
}

export function summarizeSearch(result: SearchResult, query: Query): string[] {
  const { total, suggestion, hits } = result;
  const hasRelated = hits.some(({ kind }) => kind === "related");
  return [
    total === 0 ? `No file matches exactly. ${explainNoMatch(query)}` : formatTotal(result),
    ...(suggestion === undefined ? [] : [`This query has exact matches: ${suggestion}`]),
    ...(hasRelated ? ["Files marked as related or another spelling match only loosely."] : []),
  ];
}

export function summarizeDefinitions(result: SearchResult): string[] {
  if (result.total > 0) return [formatTotal(result)];
  return ['No definition was found. A ~ after the name allows a typo, and "search" finds any mention.'];
}

export function formatCounts(result: CountResult, query: Query): string {
  const { matches, lines, files } = result;
  const counts = `${matches} ${matches === 1 ? "match" : "matches"} on ${formatCount(lines, "line")} in ${formatCount(files, "file")}.`;
  return formatHeader([files === 0 ? `${counts} ${explainNoMatch(query)}` : counts], result);
}

/** A page of files, of which `result` has those from the offset on. */
export function formatFilePage(result: SearchResult, page: PageRequest): string {
  const header = formatHeader(page.summary, result);
  const hits = result.hits.slice(0, page.limit);
  // Bare paths need no blank line between them.
  const separator = hits.some(({ lines }) => lines.length > 0) ? SEPARATOR : "\n";
  const blocks: string[] = [];
  let room = measureRoom(header);
  for (const hit of hits) {
    const path = page.displayPath(hit.uri);
    const block = blocks.length === 0 ? shrinkHit(hit, path, room) : formatHit(hit, path, hit.lines);
    room -= Buffer.byteLength(block);
    if (room < 0) break;
    room -= separator.length;
    blocks.push(block);
  }
  const footer = formatFooter("files", page.offset, blocks.length, result.hits.length > blocks.length);
  return joinSections(header, blocks.join(separator), footer);
}

/** A page of one file's lines, of which `hit` has all. */
export function formatLinePage(result: SearchResult, hit: Hit, page: PageRequest): string {
  const isCut = hit.lineCount > hit.lines.length;
  const cutNotice = `Only the best ${hit.lines.length} of the matching lines are listed. Narrow the query.`;
  const header = formatHeader([...page.summary, ...(isCut ? [cutNotice] : [])], result);
  const { offset } = page;
  const path = page.displayPath(hit.uri);
  const rest = hit.lines.slice(offset);
  const room = measureRoom(header);
  const format = (count: number): string => {
    // The lines of other pages are not shown as context, where they would pass for lines that do not match.
    const after = offset > 0 ? (hit.lines.at(offset - 1)?.line ?? -1) : -1;
    return formatHit(
      hit,
      path,
      confineContext(rest.slice(0, count), after, rest.at(count)?.line ?? Infinity),
    );
  };
  const count = findMostThatFit(Math.min(page.limit, rest.length), format, room);
  const shown = Math.min(rest.length, Math.max(1, count));
  const block = count > 0 ? format(count) : formatHit(hit, path, rest.slice(0, shown).map(dropContext));
  return joinSections(header, block, formatFooter("matching lines", offset, shown, rest.length > shown));
}

function formatTotal({ total, totalIsExact }: SearchResult): string {
  return `${totalIsExact ? "" : "About "}${formatCount(total, "file")} ${total === 1 ? "matches" : "match"}.`;
}

function explainNoMatch({ query, mode = "query" }: Query): string {
  const isMistakenRegex = mode === "query" && !query.includes("regex:") && REGEX_SYNTAX.test(query);
  return isMistakenRegex ? REGEX_HINT : IGNORED_FILES_HINT;
}

/** A file that is too large for a page of its own loses its context, and then lines other than its best. */
function shrinkHit(hit: Hit, path: string, room: number): string {
  const whole = formatHit(hit, path, hit.lines);
  if (Buffer.byteLength(whole) <= room) return whole;
  const best = findBestLine(hit);
  const bestFirst = hit.lines.toSorted((a, b) => Number(b === best) - Number(a === best)).map(dropContext);
  const format = (count: number): string => {
    const inFileOrder = bestFirst.slice(0, count).sort((a, b) => a.line - b.line);
    return formatHit(hit, path, inFileOrder);
  };
  return format(findMostThatFit(bestFirst.length, format, room));
}

/** The largest count, up to `max`, whose text fits in `room`; or 0. */
function findMostThatFit(max: number, format: (count: number) => string, room: number): number {
  let [low, high] = [0, max];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (Buffer.byteLength(format(middle)) <= room) low = middle;
    else high = middle - 1;
  }
  return low;
}

function dropContext(line: HitLine): HitLine {
  return { ...line, before: undefined, after: undefined };
}

/** Keeps the context that lies strictly between two line numbers. */
function confineContext(lines: HitLine[], start: number, end: number): HitLine[] {
  return lines.map((match) => ({
    ...match,
    before: match.before?.filter(({ line }) => line > start),
    after: match.after?.filter(({ line }) => line < end),
  }));
}

function formatHeader(summary: string[], result: Pick<SearchResult, "complete" | "notices">): string {
  const rows = [
    ...summary,
    ...(result.complete ? [] : ["These results are incomplete."]),
    ...(result.notices ?? []),
  ];
  const kept = rows.slice(0, HEADER.rows).map((row) => toRow(row, HEADER.rowBytes));
  if (rows.length > kept.length) kept.push(`… and ${formatCount(rows.length - kept.length, "more notice")}.`);
  return kept.join("\n");
}

function formatFooter(unit: string, offset: number, count: number, hasMore: boolean): string {
  if (count === 0) return offset > 0 ? `There are no ${unit} from offset ${offset} on.` : "";
  const range = `${unit} ${offset + 1}-${offset + count}`;
  if (hasMore) return `Shown: ${range}. For more, repeat the call with offset: ${offset + count}`;
  return offset > 0 ? `Shown: ${range}, the last.` : "";
}

function measureRoom(header: string): number {
  return LIMITS.agentAnswerBytes - Buffer.byteLength(header) - FOOTER_BYTES - 2 * SEPARATOR.length;
}

function joinSections(...sections: string[]): string {
  return sections.filter((section) => section !== "").join(SEPARATOR);
}
