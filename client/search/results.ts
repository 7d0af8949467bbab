import type { CancellationToken } from "vscode";
import type { Hit, HitLine, SearchParams, SearchResult } from "../../shared/search";
import { isSameUri } from "../workbench/uri";

const FILES_PER_PAGE = 40;
const INITIAL_LINES_PER_FILE = 8;
/** More rows than this under one file make the tree slow. */
const MAX_LINES_PER_FILE = 5000;

export type Page = Omit<SearchParams, "query">;
export type FetchPage = (page: Page, cancellation?: CancellationToken) => Promise<SearchResult>;

interface SearchResponse extends SearchResult {
  keywords?: string[];
  hasMore: boolean;
  elapsedMs: number;
}

export interface KeyedLine extends HitLine {
  key: string;
}

export interface VisibleHit extends Hit {
  lines: KeyedLine[];
}

/** What one search has found, and what the user has since unfolded or dismissed. It outlives each refresh. */
export class ResultsModel {
  response?: SearchResponse;
  readonly dismissals = new Dismissals();
  private limit = FILES_PER_PAGE;
  private readonly urisWithAllLines = new Set<string>();
  private fullHits = new Map<string, Promise<Hit>>();

  constructor(
    readonly id: number,
    private readonly fetchPage: FetchPage,
  ) {}

  get hits(): VisibleHit[] {
    return this.dismissals.apply(this.response?.hits ?? []);
  }

  /** Exact hits, less those dismissed. */
  get total(): number {
    const countExact = (hits: Hit[]): number => hits.filter(({ kind }) => kind === "exact").length;
    return this.response ? this.response.total - countExact(this.response.hits) + countExact(this.hits) : 0;
  }

  addPage(): void {
    this.limit += FILES_PER_PAGE;
  }

  showAllLines(uri: string): void {
    this.urisWithAllLines.add(uri);
  }

  hasMoreLines(hit: Hit): boolean {
    return hit.lineCount > hit.lines.length && !this.urisWithAllLines.has(hit.uri);
  }

  /** Asks for all pages at once: pages fetched at different times could repeat or drop a file. */
  async load(cancellation: CancellationToken): Promise<void> {
    const { limit } = this;
    const started = performance.now();
    const result = await this.fetchPage({ limit: limit + 1, maxLines: INITIAL_LINES_PER_FILE }, cancellation);
    const elapsedMs = this.response?.elapsedMs ?? performance.now() - started;
    const hits = await Promise.all(
      result.hits
        .slice(0, limit)
        .map(async (hit, rank) => (this.urisWithAllLines.has(hit.uri) ? this.fetchAllLines(hit, rank) : hit)),
    );
    if (cancellation.isCancellationRequested) return;
    this.response = { ...result, hits, hasMore: result.hits.length > limit, elapsedMs };
    this.fullHits = new Map();
  }

  /** A hit with all its lines, whether or not the tree shows them. */
  async getFullHit(uri: string): Promise<VisibleHit | undefined> {
    const hits = this.response?.hits ?? [];
    const rank = hits.findIndex((hit) => isSameUri(hit.uri, uri));
    if (rank < 0) return undefined;
    const hit = this.fullHits.get(uri) ?? this.fetchAllLines(hits[rank], rank);
    this.fullHits.set(uri, hit);
    return this.dismissals.apply([await hit]).at(0);
  }

  /** Every exact hit up to `page.limit`, and the related ones that are on show. */
  async fetchAll(page: Page): Promise<{ hits: VisibleHit[]; isTruncated: boolean; complete: boolean }> {
    const showsAllExact =
      !this.response?.hasMore || this.response.hits.some(({ kind }) => kind === "related");
    const isExactOnly = !showsAllExact || page.related === false;
    const result = await this.fetchPage(
      isExactOnly ? { ...page, related: false } : { ...page, limit: this.limit },
    );
    return {
      hits: this.dismissals.apply(result.hits),
      isTruncated: isExactOnly && result.hits.length === page.limit,
      complete: result.complete,
    };
  }

  private async fetchAllLines(hit: Hit, rank: number): Promise<Hit> {
    if (hit.lines.length >= hit.lineCount) return hit;
    const { hits } = await this.fetchPage({ offset: rank, limit: 1, maxLines: MAX_LINES_PER_FILE });
    // If the order has changed meanwhile, a refresh is on its way.
    return hits.find(({ uri }) => uri === hit.uri) ?? hit;
  }
}

/** The files and lines that the user has removed from one search's results. */
export class Dismissals {
  private readonly files = new Set<string>();
  private readonly lines = new Map<string, Set<string>>();

  add(uri: string, line?: KeyedLine): void {
    if (line) this.lines.set(uri, (this.lines.get(uri) ?? new Set<string>()).add(line.key));
    else this.files.add(uri);
  }

  /** A file goes with its last line. */
  apply(hits: Hit[]): VisibleHit[] {
    return hits.flatMap((hit) => {
      if (this.files.has(hit.uri)) return [];
      const keys = computeLineKeys(hit.lines);
      const lines = hit.lines
        .map((line, index) => ({ ...line, key: keys[index] }))
        .filter(({ key }) => !this.lines.get(hit.uri)?.has(key));
      const lineCount = hit.lineCount - (hit.lines.length - lines.length);
      return lineCount <= 0 && hit.lines.length > 0 ? [] : [{ ...hit, lines, lineCount }];
    });
  }
}

/** Names each line by its text, so that the name holds while edits above it move the line. */
function computeLineKeys(lines: HitLine[]): string[] {
  const seen = new Map<string, number>();
  return lines.map(({ preview: { text } }) => {
    const repeats = seen.get(text) ?? 0;
    seen.set(text, repeats + 1);
    return `${repeats}:${text}`;
  });
}
