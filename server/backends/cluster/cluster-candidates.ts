import { randomUUID } from "node:crypto";
import type { FacetCounts } from "../../query/facets";
import type { FileMetadata, FilteredFile } from "../../query/filters";
import { createComparator } from "../../query/order";
import { detectRole, explainRole, type Role, type RoleWeights } from "../../scoring/roles";
import type { Candidate, Candidates } from "../backend";
import type { Connection } from "./connection";
import { fetchFacetCounts } from "./counts";
import { ClusterError, SEARCH_RETRY_POLICY, withRetries } from "./errors";
import { toClusterUri } from "./names";
import type { Clause } from "./query/clause";
import { RESULT_WINDOW } from "./schema";
import {
  fetchTexts,
  findPartialError,
  measureText,
  METADATA_FIELDS,
  readMetadata,
  search,
  takeTextBatch,
} from "./search-requests";

interface CandidateQuery {
  files: Clause;
  /** Selects the same files, with their scores. */
  query: object;
  sort: object[];
  /** The mapping has no roles, so these are applied here. */
  roleWeights: RoleWeights;
  checksBonuses: boolean;
  blindSpot?: string;
  /** A local filter, applied before any text is fetched. */
  accepts: (file: FilteredFile) => boolean;
}

/** `score` is `engineScore` times the weight of the role. */
type ScoredFile = FileMetadata & { score: number; engineScore: number; role: Role };

const FIRST_PAGE_SIZE = 100;
const PAGE_GROWTH = 10;
/** Per search. A regex with no literal would otherwise download all of a team's files. */
const MAX_FETCHED_GB = 1;

/**
 * Lists files in pages, and fetches their texts in smaller batches on demand. No scroll or point in time is kept
 * open: the two engines have no cheap way in common to do that, and every keystroke is a search.
 */
export class ClusterCandidates implements Candidates {
  count = 0;
  complete = true;
  readonly notices: string[] = [];
  readonly certain: boolean;
  readonly blindSpot?: string;
  private queue: ScoredFile[] = [];
  /** Files that their role has put behind some that are not listed yet. */
  private held: ScoredFile[] = [];
  private readonly seen = new Set<string>();
  private pageSize = FIRST_PAGE_SIZE;
  private searchAfter?: unknown[];
  private lastScore = Infinity;
  private hasMore = true;
  private fetchedBytes = 0;
  /** Replicas of a shard score slightly differently, so all pages are routed to the same ones. */
  private readonly preference = randomUUID();

  /** `signal` cancels the later calls. */
  constructor(
    private readonly connection: Connection,
    private readonly candidateQuery: CandidateQuery,
    private readonly signal: AbortSignal,
  ) {
    this.certain = candidateQuery.files.exact;
    this.blindSpot = candidateQuery.blindSpot;
  }

  async next(count: number): Promise<Candidate[]> {
    while (count > 0 && (this.hasMore || this.queue.length > 0)) {
      if (this.queue.length === 0)
        await this.connection.withDeadline(this.signal, (deadline) => this.fetchPage(deadline));
      if (this.fetchedBytes > MAX_FETCHED_GB * 2 ** 30) {
        this.markIncomplete(
          `The search stopped after reading ${MAX_FETCHED_GB} GB from the cluster. Narrow it with more text, repo: or path:.`,
        );
        break;
      }
      const batch = takeTextBatch(this.queue, count);
      if (batch.length === 0) continue;
      const candidates = await this.connection.withDeadline(this.signal, (deadline) =>
        this.fetchCandidates(batch, deadline),
      );
      if (candidates.length > 0) return candidates;
    }
    return [];
  }

  countFacets(): Promise<FacetCounts> {
    return this.connection.withDeadline(this.signal, (deadline) =>
      withRetries(SEARCH_RETRY_POLICY, deadline, () =>
        fetchFacetCounts(this.connection, this.candidateQuery.files, deadline),
      ),
    );
  }

  close(): void {
    this.queue = this.held = [];
    this.hasMore = false;
  }

  /**
   * A push can shift scores between two requests, so `search_after` on a score can skip files. Each page therefore
   * starts from the top and is larger than the last; `search_after` is used only beyond the result window.
   */
  async fetchPage(signal: AbortSignal): Promise<void> {
    const { query, sort, accepts, roleWeights } = this.candidateQuery;
    const isFirst = this.seen.size === 0;
    const body = {
      ...METADATA_FIELDS,
      query,
      sort,
      size: this.pageSize,
      search_after: this.searchAfter,
      track_scores: true,
      track_total_hits: isFirst,
    };
    // Each repository has its own shards, so scores are comparable only with statistics gathered from all shards.
    const querystring = { search_type: "dfs_query_then_fetch", preference: this.preference };
    const { hits, total } = await this.retryWhilePartial(signal, async () => {
      const response = await search(
        this.connection,
        { index: this.connection.index, body, querystring },
        signal,
      );
      return { result: response.hits, partialError: findPartialError(this.connection, response) };
    });

    if (isFirst) this.count = total?.value ?? hits.length;
    for (const hit of hits) {
      const file = readMetadata(hit);
      const key = `${file.repo}/${file.path}`;
      if (this.seen.has(key)) continue;
      this.seen.add(key);
      const engineScore = this.clampScore(hit._score ?? 1);
      const role = detectRole(file.path);
      if (accepts(file))
        this.queue.push({ ...file, score: engineScore * roleWeights[role], engineScore, role });
      else this.count--;
    }
    this.hasMore = hits.length === this.pageSize;
    if (this.isByScore) this.reorder();
    if (this.pageSize === RESULT_WINDOW) this.searchAfter = hits.at(-1)?.sort;
    this.pageSize = Math.min(this.pageSize * PAGE_GROWTH, RESULT_WINDOW);
  }

  /** When sorting by score, keeps scores from rising, even if a push has raised them since the previous page. */
  private clampScore(score: number): number {
    return this.isByScore ? (this.lastScore = Math.min(score, this.lastScore)) : score;
  }

  private get isByScore(): boolean {
    return "_score" in this.candidateQuery.sort[0];
  }

  /** No file of a later page scores above the last of this one. */
  private reorder(): void {
    const files = [...this.held, ...this.queue].sort(createComparator("relevance"));
    const isSettled = ({ score }: ScoredFile): boolean => !this.hasMore || score >= this.lastScore;
    this.queue = files.filter(isSettled);
    this.held = files.slice(this.queue.length);
  }

  private async fetchCandidates(files: ScoredFile[], signal: AbortSignal): Promise<Candidate[]> {
    const texts = await this.retryWhilePartial(signal, async () => {
      const result = await fetchTexts(this.connection, files, signal);
      return { result, partialError: result.find((text) => text instanceof ClusterError) };
    });
    const hasBonusToCheck = (): boolean => this.candidateQuery.checksBonuses;
    return files.flatMap((file, position) => {
      const source = texts[position];
      if (!source || source instanceof ClusterError) return [];
      this.fetchedBytes += source.layout === undefined ? file.size : measureText(source);
      const explain: Candidate["explain"] = () => [
        {
          name: "BM25, headings, name and file weight, from the cluster",
          operation: "add",
          value: file.engineScore,
        },
        ...explainRole(file.role, this.candidateQuery.roleWeights),
      ];
      return [{ ...file, uri: toClusterUri(file), locate: () => source, explain, hasBonusToCheck }];
    });
  }

  private markIncomplete(notice: string): void {
    if (this.complete) this.notices.push(notice);
    this.complete = false;
  }

  /** Retries while the results are partial. After the last retry, accepts them and adds a notice. */
  private async retryWhilePartial<Result>(
    signal: AbortSignal,
    request: () => Promise<{ result: Result; partialError?: ClusterError }>,
  ): Promise<Result> {
    let tries = 0;
    return withRetries(SEARCH_RETRY_POLICY, signal, async () => {
      const mayRetry = tries++ < SEARCH_RETRY_POLICY.retries;
      const { result, partialError } = await request();
      if (partialError && mayRetry) throw partialError;
      if (partialError) this.markIncomplete(`${partialError.message} Some files may be missing.`);
      return result;
    });
  }
}
