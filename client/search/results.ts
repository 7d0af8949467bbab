import type { CancellationToken } from "vscode";
import type { Hit, SearchParams, SearchResult } from "../../shared/search";
import { isSameUri } from "../uri-identity";
import { Dismissals, type KeptHit } from "./dismissals";

const FILES_PER_PAGE = 40;
const LINES_AT_FIRST = 8;
/** More rows than this under one file make the tree slow. */
const LINES_ON_REQUEST = 5000;

export type Page = Omit<SearchParams, "query">;
export type Ask = (page: Page, cancellation?: CancellationToken) => Promise<SearchResult>;

interface Answer extends SearchResult {
  keywords?: string[];
  hasMore: boolean;
  milliseconds: number;
}

/** What one search has found, and what the user has since unfolded or dismissed. It outlives each refresh. */
export class Results {
  answer?: Answer;
  readonly dismissals = new Dismissals();
  private limit = FILES_PER_PAGE;
  private readonly unfolded = new Set<string>();
  private wholeHits = new Map<string, Promise<Hit>>();

  constructor(
    readonly id: number,
    private readonly ask: Ask,
  ) {}

  get hits(): KeptHit[] {
    return this.dismissals.apply(this.answer?.hits ?? []);
  }

  /** Exact hits, less those dismissed. */
  get total(): number {
    const exact = (hits: Hit[]): number => hits.filter(({ kind }) => kind === "exact").length;
    return this.answer ? this.answer.total - exact(this.answer.hits) + exact(this.hits) : 0;
  }

  addPage(): void {
    this.limit += FILES_PER_PAGE;
  }

  unfold(uri: string): void {
    this.unfolded.add(uri);
  }

  canUnfold(hit: Hit): boolean {
    return hit.lineCount > hit.lines.length && !this.unfolded.has(hit.uri);
  }

  /** Asks for all pages at once: pages fetched at different times could repeat or drop a file. */
  async load(cancellation: CancellationToken): Promise<void> {
    const { limit } = this;
    const started = performance.now();
    const result = await this.ask({ limit: limit + 1, maxLines: LINES_AT_FIRST }, cancellation);
    const milliseconds = this.answer?.milliseconds ?? performance.now() - started;
    const hits = await Promise.all(
      result.hits
        .slice(0, limit)
        .map(async (hit, rank) => (this.unfolded.has(hit.uri) ? this.withAllLines(hit, rank) : hit)),
    );
    if (cancellation.isCancellationRequested) return;
    this.answer = { ...result, hits, hasMore: result.hits.length > limit, milliseconds };
    this.wholeHits = new Map();
  }

  /** A hit with all its lines, whether or not the tree shows them. */
  async whole(uri: string): Promise<KeptHit | undefined> {
    const hits = this.answer?.hits ?? [];
    const rank = hits.findIndex((hit) => isSameUri(hit.uri, uri));
    if (rank < 0) return undefined;
    const hit = this.wholeHits.get(uri) ?? this.withAllLines(hits[rank], rank);
    this.wholeHits.set(uri, hit);
    return this.dismissals.apply([await hit]).at(0);
  }

  /** Every exact hit up to `page.limit`, and the related ones that are on show. */
  async everything(page: Page): Promise<{ hits: KeptHit[]; isCut: boolean; complete: boolean }> {
    const showsAllExact = !this.answer?.hasMore || this.answer.hits.some(({ kind }) => kind === "related");
    const isOpenEnded = !showsAllExact || page.related === false;
    const result = await this.ask(isOpenEnded ? { ...page, related: false } : { ...page, limit: this.limit });
    return {
      hits: this.dismissals.apply(result.hits),
      isCut: isOpenEnded && result.hits.length === page.limit,
      complete: result.complete,
    };
  }

  private async withAllLines(hit: Hit, rank: number): Promise<Hit> {
    if (hit.lines.length >= hit.lineCount) return hit;
    const { hits } = await this.ask({ offset: rank, limit: 1, maxLines: LINES_ON_REQUEST });
    // If the order has changed meanwhile, a refresh is on its way.
    return hits.find(({ uri }) => uri === hit.uri) ?? hit;
  }
}
