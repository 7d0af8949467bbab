// The description of a search, as plain data. The webview imports this file too, so it must not import `vscode`.

import type { SearchMode, SearchParams, SortOrder } from "../../shared/search";

/** The toggles that say which files are searched, and which parts of them. */
export const SCOPES = ["open", "changed", "ignored", "code", "comment", "string", "noTests"] as const;
export type Scope = (typeof SCOPES)[number];

/** The query box's fields and toggles that say what to search for. */
export interface SearchForm {
  query: string;
  mode: SearchMode;
  caseSensitive: boolean;
  wholeWord: boolean;
  /** Globs, separated by commas. */
  include: string;
  exclude: string;
  /** Searches that the first release stored have none. */
  scopes?: Scope[];
}

/** A complete search. The history and saved searches store this shape, so its property names must stay stable. */
export interface Search extends SearchForm {
  within?: string;
  filters: string[];
  sort: SortOrder;
}

/** The query box's fields for Replace. They are no part of a search, and are not stored. */
export interface ReplaceForm {
  replacement: string;
  preserveCase: boolean;
}

export const BLANK_REPLACE: ReplaceForm = { replacement: "", preserveCase: false };

export type Toggle = "caseSensitive" | "wholeWord" | "regex" | "literal";

export const DEFAULT_SCOPE = {
  include: "",
  exclude: "",
  within: undefined,
  filters: [],
  scopes: [],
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

export function flipScope({ scopes = [] }: SearchForm, scope: Scope): Partial<SearchForm> {
  return { scopes: SCOPES.filter((other) => scopes.includes(other) !== (other === scope)) };
}

export function isNarrowed({ include, exclude, within, filters, scopes = [] }: Search): boolean {
  const isScoped = scopes.some((scope) => scope !== "ignored");
  return Boolean(include.trim() || exclude.trim() || within) || filters.length > 0 || isScoped;
}

export function hasDefaultMatching({ mode, caseSensitive, wholeWord }: SearchForm): boolean {
  return mode === "query" && !caseSensitive && !wholeWord;
}

/** A query of only whitespace is blank in query mode, but a valid literal or regex search. */
export function isBlank({ query, mode }: SearchForm): boolean {
  return (mode === "query" ? query.trim() : query) === "";
}

/** All of the search but the scopes that name files, which only the editor can resolve. */
export function toParams({ scopes = [], ...search }: Search): SearchParams {
  const regions = (["code", "comment", "string"] as const).filter((region) => scopes.includes(region));
  return {
    ...search,
    // Nobody types a query on several lines: they were pasted, and are one text.
    mode: search.mode === "query" && search.query.trim().includes("\n") ? "literal" : search.mode,
    include: splitGlobs(search.include),
    exclude: splitGlobs(search.exclude),
    filters: [
      ...search.filters,
      ...(regions.length > 0 ? [`in:${regions.join(",")}`] : []),
      ...(scopes.includes("noTests") ? ["-is:test"] : []),
    ],
    ...(scopes.includes("ignored") && { ignored: true }),
  };
}

/** Splits at commas, including the full-width comma of Chinese input methods, but not inside `{a,b}` or `[,]`. */
function splitGlobs(list: string): string[] {
  const globs = list.match(/(?:\{[^}]*\}|\[[^\]]*\]|[^,，])+/g) ?? [];
  return globs.map((glob) => glob.trim()).filter((glob) => glob !== "");
}
