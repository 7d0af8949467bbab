import type { CancellationToken } from "vscode";
import type { Hit, HitLine, SearchParams, SearchResult } from "../../shared/search";
import { isSameUri } from "../workbench/uri";

const FILES_PER_PAGE = 40;
const INITIAL_LINES_PER_FILE = 8;
/** More rows than this under one file slow the tree down. */
const MAX_LINES_PER_FILE = 5000;

export type Page = Omit<SearchParams, "query">;
export type FetchPage = (page: Page, cancellation?: CancellationToken) => Promise<SearchResult>;

interface SearchResponse extends SearchResult {
  keywords?: string[];
  hasMore: boolean;
  elapsedMs: number;
}

/** A line with a key that identifies it within its file across refreshes. */
export interface KeyedLine extends HitLine {
  key: string;
}

/** A hit without its dismissed lines. */
export interface VisibleHit extends Hit {
  lines: KeyedLine[];
}

/**
 * The results of one search, with the user's changes to them: extra pages, files showing all their lines, and
 * dismissals. A refresh replaces `response` and keeps those changes.
 */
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

  /** The number of exact hits, minus the dismissed ones. */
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

  /** Fetches all pages in one request: pages fetched at different times could repeat or miss a file. */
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

  /** The file's hit with all its matching lines, including those that the tree does not show. */
  async getFullHit(uri: string): Promise<VisibleHit | undefined> {
    const hits = this.response?.hits ?? [];
    const rank = hits.findIndex((hit) => isSameUri(hit.uri, uri));
    if (rank < 0) return undefined;
    const hit = this.fullHits.get(uri) ?? this.fetchAllLines(hits[rank], rank);
    this.fullHits.set(uri, hit);
    return this.dismissals.apply([await hit]).at(0);
  }

  /** The file's hit with the parts of its score, and without lines. */
  async fetchExplained(uri: string): Promise<Hit | undefined> {
    const { hits } = await this.fetchPage({ limit: this.limit, maxLines: 0, explain: true });
    return hits.find((hit) => hit.uri === uri);
  }

  /** Fetches every exact hit up to `page.limit`, plus the related hits that the tree shows. */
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
    // If the ranking has changed since, another file is at this rank. A refresh is then due anyway.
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

  /** Filters out what was dismissed. Dismissing a file's last line removes the file too. */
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

/** Keys lines by text and repeat count, not by line number, so that a key survives edits above its line. */
function computeLineKeys(lines: HitLine[]): string[] {
  const seen = new Map<string, number>();
  return lines.map(({ preview: { text } }) => {
    const repeats = seen.get(text) ?? 0;
    seen.set(text, repeats + 1);
    return `${repeats}:${text}`;
  });
}
