// The description of a search, as plain data. The webview imports this file too, so it must not import `vscode`.

import type { SearchMode, SearchParams, SortOrder } from "../../shared/search";

/** The query box's text fields and toggles. */
export interface SearchForm {
  query: string;
  mode: SearchMode;
  caseSensitive: boolean;
  wholeWord: boolean;
  /** Globs, separated by commas. */
  include: string;
  exclude: string;
}

/** A complete search. The history and saved searches store this shape, so its property names must stay stable. */
export interface Search extends SearchForm {
  within?: string;
  filters: string[];
  sort: SortOrder;
}

export type Toggle = "caseSensitive" | "wholeWord" | "regex" | "literal";

export const DEFAULT_SCOPE = {
  include: "",
  exclude: "",
  within: undefined,
  filters: [],
} satisfies Partial<Search>;

export const DEFAULT_MATCHING = {
  mode: "query",
  caseSensitive: false,
  wholeWord: false,
} satisfies Partial<Search>;

export const BLANK_SEARCH: Search = { query: "", sort: "relevance", ...DEFAULT_MATCHING, ...DEFAULT_SCOPE };

export function isToggleOn(form: SearchForm, toggle: Toggle): boolean {
  return toggle === "regex" || toggle === "literal" ? form.mode === toggle : form[toggle];
}

/** Returns the change to the form that flipping `toggle` makes. */
export function flipToggle(form: SearchForm, toggle: Toggle): Partial<SearchForm> {
  const turnsOn = !isToggleOn(form, toggle);
  return toggle === "regex" || toggle === "literal"
    ? { mode: turnsOn ? toggle : "query" }
    : { [toggle]: turnsOn };
}

export function isNarrowed({ include, exclude, within, filters }: Search): boolean {
  return Boolean(include.trim() || exclude.trim() || within) || filters.length > 0;
}

export function hasDefaultMatching({ mode, caseSensitive, wholeWord }: SearchForm): boolean {
  return mode === "query" && !caseSensitive && !wholeWord;
}

/** A query of only whitespace is blank in query mode, but a valid literal or regex search. */
export function isBlank({ query, mode }: SearchForm): boolean {
  return (mode === "query" ? query.trim() : query) === "";
}

export function toParams(search: Search): SearchParams {
  return { ...search, include: splitGlobs(search.include), exclude: splitGlobs(search.exclude) };
}

/** Splits at commas, including the full-width comma of Chinese input methods, but not inside `{a,b}` or `[,]`. */
function splitGlobs(list: string): string[] {
  const globs = list.match(/(?:\{[^}]*\}|\[[^\]]*\]|[^,，])+/g) ?? [];
  return globs.map((glob) => glob.trim()).filter((glob) => glob !== "");
}
