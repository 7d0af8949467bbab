// A line of a notebook is a piece of JSON. Rows show it as its cell does, without the quotes and escapes.

import type { ContextLine, HitLine, Preview, Range } from "./search";

/** An escape, or any other character. */
const JSON_CHARACTER = /\\u[\da-f]{4}|\\["\\/bfnrt]|[^]/gi;
/** The server leaves white space escaped. */
const DECODED_CHARACTER = /\\[nrt]|[^]/g;
const LONE_STRING = /^\s*"(?:[^"\\]|\\.)*",?$/;

/** The columns of a string's quotes, where the preview has them. */
interface Quotes {
  opening?: number;
  closing?: number;
}

/** The line as a row shows it. Any but a cell's stays as it is. */
export function toShownLine(line: HitLine): HitLine {
  if (line.location?.notebookCell === undefined) return line;
  const { preview, before, after } = line;
  return {
    ...line,
    preview: unquotePreview(preview),
    before: before && unquoteContext(before.toReversed()).reverse(),
    after: after && unquoteContext(after),
  };
}

/** Just the string that holds the first match, decoded. A key, or what is in no string, stays JSON. */
export function unquotePreview(preview: Preview): Preview {
  const { text, ranges, cutBefore, cutAfter, decoded } = preview;
  const { opening, closing } = decoded ? findOuterQuotes(preview) : findQuotesAroundMatch(preview);
  const isInString = (opening !== undefined || cutBefore) && (closing !== undefined || cutAfter);
  const isAtKey =
    !decoded && [opening, closing].some((quote) => quote !== undefined && text[quote + 1] === ":");
  if (!isInString || isAtKey) return preview;

  const inside = Array.from(text.matchAll(decoded ? DECODED_CHARACTER : JSON_CHARACTER)).filter(
    ({ index }) => index > (opening ?? -1) && index < (closing ?? Infinity),
  );
  while (/^\\[rn]$/.test(inside.at(-1)?.[0] ?? "")) inside.pop();
  const toOffset = (column: number): number => inside.filter(({ index }) => index < column).length;
  return {
    text: inside.map(([raw]) => (raw.length > 1 ? (JSON.parse(`"${raw}"`) as string) : raw)).join(""),
    ranges: ranges
      .filter(([start]) => start <= (closing ?? Infinity))
      .map(([start, end]): Range => [toOffset(start), toOffset(end)]),
    cutBefore: opening === undefined || undefined,
    cutAfter: closing === undefined || undefined,
  };
}

function findQuotesAroundMatch({ text, ranges }: Preview): Quotes {
  const [start, end] = ranges.at(0) ?? [0, 0];
  const quotes = Array.from(text.matchAll(JSON_CHARACTER)).flatMap(({ 0: raw, index }) =>
    raw === '"' ? index : [],
  );
  return {
    opening: quotes.findLast((quote) => quote < start),
    closing: quotes.find((quote) => quote >= end),
  };
}

/** In a decoded preview, the source's own quotes look like those of the JSON. */
function findOuterQuotes({ text, cutBefore, cutAfter }: Preview): Quotes {
  const head = cutBefore ? undefined : /^\s*(?:"[\w/]+": )?(?=")/.exec(text);
  return { opening: head?.[0].length, closing: cutAfter ? undefined : /",?$/.exec(text)?.index };
}

/** The context goes as far as the source or output does, nearest line first. */
function unquoteContext(lines: ContextLine[]): ContextLine[] {
  const unquoted: ContextLine[] = [];
  for (const { line, text } of lines) {
    if (!LONE_STRING.test(text)) break;
    const start = text.indexOf('"') + 1;
    unquoted.push({ line, text: unquotePreview({ text, ranges: [[start, start]] }).text });
  }
  return unquoted;
}
