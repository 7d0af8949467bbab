// The header of a results document: its search as rows of `# Field: value`, which the user can edit. The names are
// syntax, like those in a query, and are not translated.

import { LIMITS } from "../../shared/limits";
import { SORT_ORDERS } from "../../shared/search";
import { BLANK_SEARCH, isToggleOn, SCOPES, type Search, type Toggle } from "../search/search";

const TOGGLES: readonly Toggle[] = ["caseSensitive", "wholeWord", "regex", "literal"];
/** A Chinese input method types a full-width colon. */
const FIELD_ROW = /^#\s*(\w+)\s*[:：] ?(.*)$/s;

export const FIELDS = [
  "Query",
  "Options",
  "Scopes",
  "Include",
  "Exclude",
  "Folder",
  "Filter",
  "Sort",
  "Context",
] as const;
type Field = (typeof FIELDS)[number];

export interface Header {
  search: Search;
  /** Lines before and after each match. */
  context: number;
}

/** `found`, on `row`, is none of `expected`. */
export class HeaderError extends Error {
  constructor(
    readonly row: number,
    readonly found: string,
    readonly expected: readonly string[],
  ) {
    super(found);
  }
}

export function formatHeader({ search, context }: Header): string {
  const { query, scopes = [], include, exclude, within, filters, sort } = search;
  const values: Record<Field, string[]> = {
    Query: query.split(/\r\n|\r|\n/),
    Options: [TOGGLES.filter((toggle) => isToggleOn(search, toggle)).join(" ")],
    Scopes: [scopes.join(" ")],
    Include: [include],
    Exclude: [exclude],
    Folder: within === undefined ? [] : [within],
    Filter: filters,
    Sort: sort === BLANK_SEARCH.sort ? [] : [sort],
    Context: [String(context)],
  };
  return FIELDS.flatMap((field) => values[field].map((value) => `# ${field}: ${value}`)).join("\n");
}

/** The header runs to the last field, so that it takes in lines which were pasted into the query. */
export function countHeaderRows(rows: string[]): number {
  return rows.findLastIndex((row) => FIELD_ROW.test(row)) + 1;
}

/** A field that is left out has its default. Throws a HeaderError. */
export function parseHeader(rows: string[], defaultContext: number): Header {
  const header = { search: { ...BLANK_SEARCH }, context: defaultContext };
  const queryLines: string[] = [];
  let field: Field | undefined;
  rows.slice(0, countHeaderRows(rows)).forEach((text, row) => {
    const match = FIELD_ROW.exec(text);
    if (match) field = choose(match[1], FIELDS, row);
    if (field === "Query") queryLines.push(match?.[2] ?? text);
    else if (match && field) applyField(header, field, match[2].trim(), row);
    else if (text.trim() !== "") throw new HeaderError(row, text.trim(), FIELDS.map(formatFieldStart));
  });
  header.search.query = queryLines.join("\n");
  return header;
}

export function findQueryRow(rows: string[]): number {
  return Math.max(
    0,
    rows.findIndex((row) => readFieldName(row) === "query"),
  );
}

/** The words that the field on `row` takes, if it takes only some. */
export function listChoices(row: string): readonly string[] {
  const name = readFieldName(row);
  return name === "options" ? TOGGLES : name === "scopes" ? SCOPES : name === "sort" ? SORT_ORDERS : [];
}

export function formatFieldStart(field: Field): string {
  return `# ${field}:`;
}

function readFieldName(row: string): string | undefined {
  return FIELD_ROW.exec(row)?.[1].toLowerCase();
}

function applyField(header: Header, field: Exclude<Field, "Query">, value: string, row: number): void {
  if (value === "") return;
  const { search } = header;
  const words = value.split(/[\s,，]+/).filter(Boolean);
  switch (field) {
    case "Options":
      for (const toggle of words.map((word) => choose(word, TOGGLES, row))) {
        if (toggle === "caseSensitive" || toggle === "wholeWord") search[toggle] = true;
        else if (search.mode === "query" || search.mode === toggle) search.mode = toggle;
        else throw new HeaderError(row, `${search.mode} ${toggle}`, ["regex", "literal"]);
      }
      break;
    case "Scopes":
      search.scopes = [...(search.scopes ?? []), ...words.map((word) => choose(word, SCOPES, row))];
      break;
    case "Include":
      search.include = [search.include, value].filter(Boolean).join(", ");
      break;
    case "Exclude":
      search.exclude = [search.exclude, value].filter(Boolean).join(", ");
      break;
    case "Folder":
      search.within = value;
      break;
    case "Filter":
      search.filters = [...search.filters, value];
      break;
    case "Sort":
      search.sort = choose(value, SORT_ORDERS, row);
      break;
    case "Context":
      if (!/^\d+$/.test(value) || Number(value) > LIMITS.contextLines)
        throw new HeaderError(row, value, [`0–${LIMITS.contextLines}`]);
      header.context = Number(value);
  }
}

function choose<Choice extends string>(word: string, choices: readonly Choice[], row: number): Choice {
  const chosen = choices.find((choice) => choice.toLowerCase() === word.toLowerCase());
  if (chosen === undefined) throw new HeaderError(row, word, choices);
  return chosen;
}
