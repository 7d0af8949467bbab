// Fetches a search's results in two steps: a first page for each key, and then the rest as a stream.

import type { CancellationToken } from "vscode";
import { LIMITS } from "../../shared/limits";
import type { CountResult, Hit, SearchParams, SearchResult } from "../../shared/search";

/** Enough to fill the tree's height. Each keystroke fetches and draws this much. */
export const FIRST_PAGE = { files: 30, lines: 20 };
/** Longer than most gaps between the keys of a word. */
export const TYPING_PAUSE_MS = 250;
/** Up to this many files, and lines in the first page, the rest is too quick to wait for a pause in typing. */
const SMALL_RESULT = { files: 100, lines: 500 };
/** A slow search shows what it has after this long, and then each time that it has run twice as long. */
const FIRST_PROGRESS_MS = 1000;

export type Page = Omit<SearchParams, "query">;

/** Where one search's results come from. Similar files have only pages. */
export interface ResultSource {
  /** The order is by score, and not one that the user chose. */
  isRanked: boolean;
  fetch(page: Page, cancellation?: CancellationToken): Promise<SearchResult>;
  all?: {
    /** Gives no result if `onHit` stops it by returning false. */
    stream(
      page: Page,
      onHit: (hit: Hit) => boolean,
      cancellation?: CancellationToken,
    ): Promise<SearchResult | undefined>;
    count(cancellation: CancellationToken): Promise<CountResult>;
  };
}

export interface SearchResponse extends SearchResult {
  keywords?: string[];
  /** There are more loose hits than those in `hits`. */
  hasMore: boolean;
  /** Of the exact hits. Absent until they have all been counted. */
  count?: Tally;
  /** Set if the tree's limit on lines was reached, to that limit. */
  cutAt?: number;
  /** More files or lines are on their way. */
  isPartial: boolean;
}

export type Tally = Pick<CountResult, "files" | "matches">;

/** Related by some words or characters only. Exact hits and other spellings of the whole query are firm. */
export function isLoose({ kind, respelled }: Hit): boolean {
  return kind === "related" && !respelled;
}

export async function fetchFirstPage(
  source: ResultSource,
  files: number,
  cancellation: CancellationToken,
): Promise<SearchResponse> {
  const result = await source.fetch(
    { limit: files + 1, maxLines: FIRST_PAGE.lines, lineMatches: true },
    cancellation,
  );
  const isFull = result.hits.length > files;
  const hits = result.hits.slice(0, files);
  const hasAllFirm = !isFull || isLoose(result.hits[files]);
  const hasAllLines = hits.every((hit) => isLoose(hit) || hit.lines.length >= hit.lineCount);
  return {
    ...result,
    hits,
    hasMore: isFull && hasAllFirm,
    count: hasAllFirm || hits.some(({ kind }) => kind === "related") ? tally(hits) : undefined,
    isPartial: source.all !== undefined && !(hasAllFirm && hasAllLines),
  };
}

/** `total` leaves out other spellings, so it tells nothing of how many of those will come. */
export function isSmall({ total, hits }: SearchResponse): boolean {
  const lines = hits.reduce((sum, { lineCount }) => sum + lineCount, 0);
  return (
    total <= SMALL_RESULT.files && lines <= SMALL_RESULT.lines && !hits.some(({ respelled }) => respelled)
  );
}

/** Streams the firm hits, up to `maxLines` in all. The loose ones stay those of the first page. */
export async function fetchRest(
  all: NonNullable<ResultSource["all"]>,
  first: SearchResponse,
  { maxLines, cancellation }: { maxLines: number; cancellation: CancellationToken },
  onProgress?: (response: SearchResponse) => void,
): Promise<SearchResponse> {
  const firm: Hit[] = [];
  let room = maxLines;
  const started = performance.now();
  let progressMs = FIRST_PROGRESS_MS;
  const onHit = (hit: Hit): boolean => {
    if (room > 0) firm.push(hit.lines.length > room ? { ...hit, lines: hit.lines.slice(0, room) } : hit);
    room -= Math.max(1, hit.lineCount);
    if (firm.length > first.hits.length && performance.now() - started > progressMs) {
      progressMs *= 2;
      onProgress?.({ ...first, hits: [...firm] });
    }
    return room >= 0;
  };
  const end = await all.stream(
    { limit: LIMITS.pageFiles, maxLines, lineMatches: true, loose: false },
    onHit,
    cancellation,
  );
  const firmUris = new Set(firm.map(({ uri }) => uri));
  return {
    ...first,
    hits: [...firm, ...first.hits.filter((hit) => isLoose(hit) && !firmUris.has(hit.uri))],
    complete: first.complete && end?.complete !== false,
    notices: [...new Set([...(first.notices ?? []), ...(end?.notices ?? [])])],
    count: room < 0 ? first.count : tally(firm),
    cutAt: room < 0 ? maxLines : undefined,
    isPartial: false,
  };
}

export function tally(hits: Hit[]): Tally {
  const exact = hits.filter(({ kind }) => kind === "exact");
  return { files: exact.length, matches: exact.reduce((sum, { matchCount = 0 }) => sum + matchCount, 0) };
}
