// The contract between the search layer and an index. A backend proposes candidates and scores them from its index
// alone; the search layer then verifies each on its text.
import type { ScorePart, SortOrder } from "../../shared/search";
import { Document } from "../documents/document";
import { type DocumentSource, loadDocument } from "../documents/loader";
import type { FacetCounts } from "../query/facets";
import type { FileMetadata } from "../query/filters";
import type { IndexQuery } from "../query/index-query";
import type { RoleWeights } from "../scoring/roles";

/** An index. Candidates are verified, so it may propose too many files, but never too few. */
export interface Backend {
  select(selection: Selection, signal: AbortSignal): Promise<Candidates>;
  /** The indexed words that match, as spelled in the files (for Han: characters and pairs), by falling frequency. */
  words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]>;
  /** The number of documents, and the approximate document frequency of each text as a whole word. */
  frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics>;
}

/** The inputs of idf. */
export interface CollectionStatistics {
  docCount: number;
  /** One for each requested term, in order. */
  docFrequencies: number[];
}

/** What a backend is asked for: which files, how to score them, and in what order. */
export interface Selection {
  indexQuery: IndexQuery;
  /** Each term adds its BM25 score to the files that match it. With no terms, every score is 1. */
  ranking: RankingTerm[];
  /** The words that the terms were cut from, as typed, for a backend that can also cut them in its own way. */
  queryText?: string;
  /** Also propose files whose name contains a ranking term's `name`, if they match this instead of `indexQuery`. */
  byName?: IndexQuery;
  /** Multiply the scores of tests and docs. Each is at most 1, and 1 if left out. */
  roleWeights?: RoleWeights;
  /** These name files on this machine, and a backend must send them nowhere. */
  lifts?: Lift[];
  sort: SortOrder;
  /** The caller takes every candidate and needs no order, so a backend may ignore `sort`. */
  isUnordered?: boolean;
  /** Restrict the files by path, and to one folder on disk. A backend that ignores these must not be `certain`. */
  acceptsPath?: (path: string, root?: string) => boolean;
  within?: string;
  /** No other file may be proposed. */
  files?: FileSelection;
}

export interface FileSelection {
  /** Relative paths, by their folder on disk. */
  pathsByRoot: Map<string, Set<string>>;
  /** The same for a cluster, by repository. */
  pathsByRepoKey: Map<string, Set<string>>;
  /** The `uriKey` of each untitled document. */
  untitled: Set<string>;
}

export interface RankingTerm {
  indexQuery: IndexQuery;
  weight: number;
  /** Files whose name contains this text score higher, and so do those in a folder that has its words. */
  name?: string;
  /** What a file earns by defining the whole term, if that is likely a symbol's name. */
  definitionBonus?: number;
  /** The term is one word of several that a file needs only some of: see LOOSE_WORD. */
  isLooseWord?: boolean;
  /** A file that has all such terms in its headings earns WHOLE_HEADING for each. */
  isHeadingWord?: boolean;
  /** Names the term in an explanation. */
  label: string;
}

/** Multiplies the score of one file, or without `name`, of each file that lies directly in the folder. */
export interface Lift {
  root: string;
  /** Relative to the root, with a "/" after each name. */
  folder: string;
  name?: string;
  factor: number;
  /** Names the factor in an explanation. */
  reason: string;
}

/** A cursor over the files that a backend proposes. */
export interface Candidates {
  count: number;
  /** True if every candidate matches the index query, with all folding on. */
  certain: boolean;
  /** False when part of the index is not built yet or did not answer. */
  complete: boolean;
  notices: string[];
  /** A notice of what this index cannot find. It holds for every query, so only one without an exact hit shows it. */
  blindSpot?: string;
  /** The next candidates, at most `count`; empty at the end. They come in the sort order, with ties by path. */
  next(count: number): Promise<Candidate[]>;
  /** Facet counts over all candidates, including those that `next` has not returned. */
  countFacets(): Promise<FacetCounts>;
  /** Frees the paging state. */
  close(): void;
}

export interface Candidate extends FileMetadata {
  uri: string;
  /** Above 0. */
  score: number;
  /** Where the file's text is. Undefined if it may not be read. */
  locate(): DocumentSource | undefined;
  explain(): ScorePart[];
  /** Whether its text should be checked against a DEFINED_NAME or WHOLE_HEADING that it may have earned. */
  hasBonusToCheck(): boolean;
}

/** Undefined if the file is gone or may not be read. */
export async function loadCandidate(candidate: Candidate): Promise<Document | undefined> {
  const source = candidate.locate();
  const loaded = source && (await loadDocument(source));
  return loaded instanceof Document ? loaded : undefined;
}

/** A copy of a candidate with some members replaced. Spreading would lose the getters and methods of a class. */
export function overrideCandidate(candidate: Candidate, overrides: Partial<Candidate>): Candidate {
  const { uri, path, root, repo, size, modified, score } = candidate;
  return {
    uri,
    path,
    root,
    repo,
    size,
    modified,
    score,
    locate: () => candidate.locate(),
    explain: () => candidate.explain(),
    hasBonusToCheck: () => candidate.hasBonusToCheck(),
    ...overrides,
  };
}

export type WordPattern =
  | { kind: "prefix"; text: string }
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /** One or two Han characters, each one of those in its string of choices. */
  | { kind: "han"; choices: string[] };

export interface WordFrequency {
  word: string;
  docFrequency: number;
}
