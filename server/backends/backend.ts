import type { ScorePart, SortOrder } from "../../shared/search";
import type { Document } from "../documents/document";
import type { Prefilter } from "../documents/loader";
import type { IndexQuery } from "../query/index-query";
import type { FileMetadata } from "../query/syntax";

/** An index that proposes files. The search layer confirms each on its text, so proposing too many is safe. */
export interface Backend {
  select(selection: Selection, signal: AbortSignal): Promise<Candidates>;
  /** Indexed words as they are spelled in the files (for Han: characters and pairs), most widely used first. */
  words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]>;
  /** How many files there are, and about how many of them hold each text as a whole word. */
  frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics>;
}

/** What idf is computed from. */
export interface CollectionStatistics {
  docCount: number;
  /** For each term that was asked about, in order. */
  docFrequencies: number[];
}

export interface Selection {
  indexQuery: IndexQuery;
  /** Each adds its BM25 to the files that meet it. With none, every score is 1. */
  ranking: RankingTerm[];
  /** Also propose files whose name holds a ranking term's `name` and that meet this need in place of `indexQuery`. */
  byName?: IndexQuery;
  sort: SortOrder;
  /** Which paths are wanted, and the folder on disk that files must lie in. A backend that ignores them is not `certain`. */
  acceptsPath?: (path: string, root?: string) => boolean;
  within?: string;
}

export interface RankingTerm {
  indexQuery: IndexQuery;
  weight: number;
  /** Text that raises a file whose name holds it. */
  name?: string;
  /** Names the term in an explanation. */
  label: string;
}

export interface Candidates {
  count: number;
  /** Every candidate meets the need, if texts match with all folding on. */
  certain: boolean;
  /** False when part of the index is not built yet or did not answer. */
  complete: boolean;
  notices: string[];
  /** Up to `count` more, and none once all are given: in the sort's order, else by falling score; ties by path. */
  next(count: number): Promise<Candidate[]>;
  /** All candidates, tallied. */
  countFacets(): Promise<FacetCounts>;
  /** Frees what paging holds. */
  close(): void;
}

export interface Candidate extends FileMetadata {
  uri: string;
  /** Above 0. */
  score: number;
  /** The file as it is now. Undefined if it is gone or unreadable, and perhaps if `prefilter` rejects it. */
  load(prefilter?: Prefilter): Promise<Document | undefined>;
  explain(): ScorePart[];
  /** False where the backend knows that no term stands in a heading or definition. */
  mayBeProminent?(): boolean;
}

/** A copy of a candidate with some members replaced. Spreading would lose the getters and methods of a class. */
export function overrideCandidate(candidate: Candidate, overrides: Partial<Candidate>): Candidate {
  const { uri, path, root, repo, size, modified, score } = candidate;
  return {
    ...{ uri, path, root, repo, size, modified, score },
    load: (prefilter) => candidate.load(prefilter),
    explain: () => candidate.explain(),
    mayBeProminent: candidate.mayBeProminent?.bind(candidate),
    ...overrides,
  };
}

/** Files per value. `age` has the keys of AGE_BUCKETS in query/ages.ts; `folder` has "" for files at the top. */
export type FacetCounts = Record<"language" | "folder" | "age" | "repo", Map<string, number>>;

export type WordPattern =
  | { kind: "prefix"; text: string }
  | { kind: "typo"; text: string; edits: 1 | 2 }
  /** One or two strings of choices. */
  | { kind: "han"; choices: string[] };

export interface WordFrequency {
  word: string;
  docFrequency: number;
}
