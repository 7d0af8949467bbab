/** UTF-16 columns, end excluded. */
export type Range = [start: number, end: number];

export type SearchMode = "query" | "literal" | "regex";

export const SORT_ORDERS = ["relevance", "path", "-path", "modified", "-modified", "size", "-size"] as const;
export type SortOrder = (typeof SORT_ORDERS)[number];

/** Which files come back, and how much of each. */
export interface PageParams {
  offset?: number;
  /** Files; default 20. */
  limit?: number;
  /** Matching lines per file; default 5, 0 for none. */
  maxLines?: number;
  /** Lines before and after each matching line. */
  context?: number;
  /** Each takes the place of `context` on its side. */
  contextBefore?: number;
  contextAfter?: number;
  /** Ask for `HitLine.text`. */
  wholeLines?: boolean;
}

export interface SearchParams extends PageParams {
  query: string;
  /** More queries in the same mode. A file may match any of them instead of `query`. */
  alternatives?: string[];
  /** Default "query". "literal" gives no character a special meaning. */
  mode?: SearchMode;
  /** Turns all folding off. */
  caseSensitive?: boolean;
  /** A match may not start or end inside a word; a symbol at its end needs no boundary. */
  wholeWord?: boolean;
  /** Default true. */
  related?: boolean;
  /** Default true. With false, the only related hits are those in another spelling. */
  loose?: boolean;
  /** Globs: a file must match one of `include`, if any, and none of `exclude`. */
  include?: string[];
  exclude?: string[];
  /** The same for a file's name alone, so that no folder matches. */
  includeNames?: string[];
  excludeNames?: string[];
  /** A hit's `lines` are chosen from this many of its file's first matching lines, and `lineCount` stops there. */
  firstLines?: number;
  /** The URI of a folder that hits must lie in. */
  within?: string;
  /** The URIs of the only files to search. One that is named is searched even if a rule leaves it out. */
  files?: string[];
  /** Also search the files that ignore files and the exclude settings leave out. */
  ignored?: boolean;
  /** Filters in query syntax, such as a facet's, that hold in every mode. */
  filters?: string[];
  /** A `sort:` in the query takes precedence. */
  sort?: SortOrder;
  /** Ask for `SearchResult.facets`. */
  facets?: boolean;
  /** Ask for `SearchResult.interpretation` and `Hit.explanation`. */
  explain?: boolean;
  /** Ask for `Hit.matches`, `Hit.checksum` and `SearchResult.subject`. */
  matches?: boolean;
  /** Ask for `HitLine.matches`, `HitLine.previewStart`, `Hit.matchCount` and `SearchResult.subject`. */
  lineMatches?: boolean;
  /** Lifts the files that the user works with. It is neither stored nor sent to a cluster. */
  workingSet?: WorkingSet;
}

/** Files by their URIs. */
export interface WorkingSet {
  /** The file in the active editor. The files near it are lifted. */
  active?: string;
  open?: string[];
  /** The files that were opened from results before, each with how often. A count that has faded is a fraction. */
  chosen?: { uri: string; count: number }[];
}

export interface SearchResult {
  hits: Hit[];
  /** Files that match exactly; related files are not counted. */
  total: number;
  /** False: an estimate, because not every candidate was checked. */
  totalIsExact: boolean;
  /** False while the index is still being built, or when a cluster or a changing file left the answer short. */
  complete: boolean;
  /** "Did you mean": a whole query that has exact hits. */
  suggestion?: string;
  /** What was cut or could not be reached, in sentences for the user. */
  notices?: string[];
  facets?: Facets;
  /** How the query was read. */
  interpretation?: string;
  /** Absent if the query looks for several texts or for none, so that there is no one thing to replace. */
  subject?: Subject;
}

/** The one thing that a query looks for, apart from its filters and exclusions. */
export interface Subject {
  /** In a phrase, a space stands for any white space. A pattern is a wildcard, a typo or pinyin. */
  kind: "text" | "phrase" | "pattern" | "regex";
  /** Without the syntax around it. */
  text: string;
}

/** What `$/progress` carries for a search with LSP's `partialResultToken`: the next hits, in order. */
export interface PartialSearchResult {
  hits: Hit[];
}

/** The exact hits of a query, every one of them read and counted. */
export interface CountResult {
  files: number;
  /** Lines with a match, or with a part of one. */
  lines: number;
  /** Of matches that overlap, one is counted. */
  matches: number;
  /** As in `SearchResult`. */
  complete: boolean;
  notices?: string[];
}

export interface Hit {
  /** A file: URI, the untitled: URI of an open document, or an xun-cluster: URI that `xun/content` opens. */
  uri: string;
  /** Relative to its workspace folder or repository, with "/". */
  path: string;
  /** The name of that folder or repository. */
  repo: string;
  kind: "exact" | "related";
  /** Set on a related hit that has the whole query in another spelling. These lead the related hits. */
  respelled?: true;
  score: number;
  /** As VS Code names encodings: utf8, utf8bom, utf16le, gbk, cp950, shiftjis and so on. */
  encoding: string;
  /** "pdf", "docx" and so on: lines and ranges refer to the extracted text, which `xun/content` returns. */
  document?: string;
  /** The best maxLines lines, in file order. */
  lines: HitLine[];
  /** The line to open. One of `lines`, whenever there are any. */
  bestLine?: number;
  /** Matching lines in the file; may be left at 0 when maxLines is 0. */
  lineCount: number;
  explanation?: ScorePart[];
  /** Every match of an exact hit, whole even where it crosses lines: what a replacement needs. */
  matches?: Match[];
  /** Of the text that `matches` were found in. An edit names it, so that a text which has changed is left alone. */
  checksum?: string;
  /** The matches in an exact hit's whole file, counted as `xun/count` does. */
  matchCount?: number;
  /** In partial results, set where a hit that is too large for one message goes on with more lines and matches. */
  continued?: true;
}

export interface HitLine {
  /** From 0, as the editor counts: \n, \r\n and a lone \r end a line. */
  line: number;
  /** In the original text; a byte-order mark is not counted. */
  ranges: Range[];
  /** Original text, cut to its densest window when the line is long; but see `Preview.decoded`. */
  preview: Preview;
  /** The column at which the preview's text starts. */
  previewStart?: number;
  /** Those of an exact hit's matches that start on this line, as `Hit.matches` has them. */
  matches?: Match[];
  /** The whole line, which `ranges` refer to, as it was when it matched. */
  text?: string;
  /** The headings that the line stands under, outermost first. */
  headings?: string[];
  /** The definitions around the line, outermost first. */
  symbols?: string[];
  /** Where the line is in a document or a notebook. */
  location?: HitLocation;
  /**
   * An editor that opens the file in the hit's encoding would not show these ranges here: the file mixes encodings, or
   * looks binary to it. `xun/content` has the text that they refer to.
   */
  garbled?: true;
  before?: ContextLine[];
  after?: ContextLine[];
}

export interface HitLocation {
  /** From 1. */
  page?: number;
  /** From 1. */
  slide?: number;
  sheet?: string;
  /** As "B7". */
  cell?: string;
  /** From 0. */
  notebookCell?: number;
}

/** Holds from its line up to the next one's. */
export interface LineLocation {
  line: number;
  location: HitLocation;
}

export interface Preview {
  text: string;
  ranges: Range[];
  /** Set where the line goes on beyond the text. */
  cutBefore?: true;
  cutAfter?: true;
  /** Set where a match stands behind escapes: the text then shows what they read as, and its columns are its own. */
  decoded?: true;
}

export interface ContextLine {
  line: number;
  text: string;
}

export interface Position {
  line: number;
  character: number;
}

export interface Match {
  start: Position;
  end: Position;
  text: string;
  /** A regular expression's captures, from the first. */
  groups?: string[];
  /** Set where an underscore joins the match to another part of a name, as for `user` in `max_user`. */
  inSnakeCase?: true;
  /** What a reader sees, where `text` has escapes or a hard wrap. */
  readsAs?: string;
  /** How a text that takes its place must be escaped. */
  escapes?: EscapeKind;
  /** Set where a hard wrap cuts it. */
  wrapped?: true;
}

/** "string" is a string of source code. With "mixed", the match has several kinds or a part of an escape. */
export type EscapeKind = "json" | "properties" | "string" | "entities" | "percent" | "mixed";

/** A hit's score is the sum of its "add" parts times its "multiply" parts. */
export interface ScorePart {
  name: string;
  operation: "add" | "multiply";
  value: number;
}

export type FacetName = "language" | "folder" | "age" | "repo";

/** Counts are estimates whenever the total is. */
export type Facets = Record<FacetName, FacetValue[]>;

export interface FacetValue {
  /** A language id, top folder or repository; for age, one of day, week, month, year and older. */
  value: string;
  count: number;
  /** Narrows a search to this value, in the query or in `SearchParams.filters`. */
  filter: string;
}

/** Files like the one at `uri`; or like `text`, a selection, in which case `uri` is only left out of the hits. */
export interface SimilarParams extends PageParams {
  uri?: string;
  text?: string;
}

export interface SimilarResult extends SearchResult {
  /** The keywords that were searched for. */
  keywords: string[];
}

export interface CompleteParams {
  query: string;
  /** Default 8. */
  limit?: number;
}

export interface Completion {
  /** The term at the query's end, completed. */
  term: string;
  /** The whole query with that term. */
  query: string;
}
