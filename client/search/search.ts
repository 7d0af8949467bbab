import type { SearchMode, SearchParams, SortOrder } from "../../shared/search";

/** What the query box holds. */
export interface Form {
  query: string;
  mode: SearchMode;
  caseSensitive: boolean;
  wholeWord: boolean;
  /** Globs, separated by commas. */
  include: string;
  exclude: string;
}

/** Everything that the user has asked for. It is stored as it is in the history and in saved searches. */
export interface Search extends Form {
  within?: string;
  filters: string[];
  sort: SortOrder;
}

export type Toggle = "caseSensitive" | "wholeWord" | "regex" | "literal";

export const UNNARROWED = {
  include: "",
  exclude: "",
  within: undefined,
  filters: [],
} satisfies Partial<Search>;

export const PLAIN_MATCHING = {
  mode: "query",
  caseSensitive: false,
  wholeWord: false,
} satisfies Partial<Search>;

export const BLANK_SEARCH: Search = { query: "", sort: "relevance", ...PLAIN_MATCHING, ...UNNARROWED };

export function isOn(form: Form, toggle: Toggle): boolean {
  return toggle === "regex" || toggle === "literal" ? form.mode === toggle : form[toggle];
}

export function toggled(form: Form, toggle: Toggle): Partial<Form> {
  const turnsOn = !isOn(form, toggle);
  return toggle === "regex" || toggle === "literal"
    ? { mode: turnsOn ? toggle : "query" }
    : { [toggle]: turnsOn };
}

export function isNarrowed({ include, exclude, within, filters }: Search): boolean {
  return Boolean(include.trim() || exclude.trim() || within) || filters.length > 0;
}

export function matchesPlainly({ mode, caseSensitive, wholeWord }: Form): boolean {
  return mode === "query" && !caseSensitive && !wholeWord;
}

/** White space is worth searching for only where it is taken as written. */
export function isBlank({ query, mode }: Form): boolean {
  return (mode === "query" ? query.trim() : query) === "";
}

export function toParams(search: Search): SearchParams {
  return { ...search, include: splitGlobs(search.include), exclude: splitGlobs(search.exclude) };
}

/** Splits at commas, also those of a Chinese input method, but not inside `{a,b}` or `[,]`. */
function splitGlobs(list: string): string[] {
  const globs = list.match(/(?:\{[^}]*\}|\[[^\]]*\]|[^,，])+/g) ?? [];
  return globs.map((glob) => glob.trim()).filter((glob) => glob !== "");
}
