import { randomUUID } from "node:crypto";
import type { FileMetadata } from "../../query/syntax";
import type { Candidate, Candidates, FacetCounts } from "../backend";
import { ClusterError } from "./cluster-error";
import { toClusterUri } from "./cluster-uri";
import type { Connection } from "./connection";
import { tallyFiles } from "./counts";
import type { Clause } from "./query/clause";
import { SEARCH_RETRY_POLICY, withRetries } from "./retry";
import { RESULT_WINDOW } from "./schema";
import { columns, factsOf, search, shortfallOf } from "./search-request";
import { fetchTexts } from "./stored-texts";

interface Listing {
  files: Clause;
  /** Selects the same files, with their scores. */
  query: object;
  sort: object[];
  /** Leaves out files before their text is fetched. */
  accepts: (file: FileMetadata) => boolean;
}

type Listed = FileMetadata & { score: number };

const FIRST_PAGE = 100;
const PAGE_GROWTH = 10;
const BATCH_FILES = 500;
const BATCH_BYTES = 16 << 20;
/** A pattern with no text to narrow by would otherwise pull all of a team's files through the network. */
const SEARCH_GIGABYTES = 1;

/**
 * Lists files in pages, and fetches their texts in the smaller batches that are asked for. Nothing is kept open on
 * the cluster: the two engines have no common way to do that cheaply, and each keystroke is a search.
 */
export class ClusterCandidates implements Candidates {
  count = 0;
  complete = true;
  readonly notices: string[] = [];
  readonly certain: boolean;
  private queue: Listed[] = [];
  private readonly seen = new Set<string>();
  private pageSize = FIRST_PAGE;
  private after?: unknown[];
  private lastScore = Infinity;
  private hasMore = true;
  private fetchedBytes = 0;
  /** Copies of a shard score a little differently, so all pages ask the same ones. */
  private readonly preference = randomUUID();

  /** `signal` cancels the later calls. */
  constructor(
    private readonly connection: Connection,
    private readonly listing: Listing,
    private readonly signal: AbortSignal,
  ) {
    this.certain = listing.files.exact;
  }

  async next(count: number): Promise<Candidate[]> {
    while (count > 0 && (this.hasMore || this.queue.length > 0)) {
      if (this.queue.length === 0)
        await this.connection.inTime(this.signal, (limited) => this.listMore(limited));
      if (this.fetchedBytes > SEARCH_GIGABYTES * 2 ** 30) {
        this.fallShort(
          `The search stopped after reading ${SEARCH_GIGABYTES} GB from the cluster. Narrow it with more text, repo: or path:.`,
        );
        break;
      }
      const batch = this.takeBatch(count);
      for (const { size } of batch) this.fetchedBytes += size;
      if (batch.length === 0) continue;
      const candidates = await this.connection.inTime(this.signal, (limited) =>
        this.withTexts(batch, limited),
      );
      if (candidates.length > 0) return candidates;
    }
    return [];
  }

  countFacets(): Promise<FacetCounts> {
    return this.connection.inTime(this.signal, (limited) =>
      withRetries(SEARCH_RETRY_POLICY, limited, () =>
        tallyFiles(this.connection, this.listing.files, limited),
      ),
    );
  }

  close(): void {
    this.queue = [];
    this.hasMore = false;
  }

  /**
   * A push shifts scores between two requests, so going on after a score can pass over files. Therefore pages grow
   * and start from the top for as long as the engines allow.
   */
  async listMore(signal: AbortSignal): Promise<void> {
    const { query, sort, accepts } = this.listing;
    const isFirst = this.seen.size === 0;
    const body = {
      ...columns("repo", "path", "size", "modified"),
      query,
      sort,
      size: this.pageSize,
      search_after: this.after,
      track_scores: true,
      track_total_hits: isFirst,
    };
    // Each repository has shards of its own, so only figures gathered from all of them give scores that compare.
    const querystring = { search_type: "dfs_query_then_fetch", preference: this.preference };
    const { hits, total } = await this.asWholeAsItGets(signal, async () => {
      const answer = await search(
        this.connection,
        { index: this.connection.index, body, querystring },
        signal,
      );
      return { result: answer.hits, shortfall: shortfallOf(this.connection, answer) };
    });

    if (isFirst) this.count = total?.value ?? hits.length;
    for (const hit of hits) {
      const file = factsOf(hit);
      const key = `${file.repo}/${file.path}`;
      if (this.seen.has(key)) continue;
      this.seen.add(key);
      if (accepts(file)) this.queue.push({ ...file, score: this.scoreOf(hit._score ?? 1) });
      else this.count--;
    }
    this.hasMore = hits.length === this.pageSize;
    if (this.pageSize === RESULT_WINDOW) this.after = hits.at(-1)?.sort;
    this.pageSize = Math.min(this.pageSize * PAGE_GROWTH, RESULT_WINDOW);
  }

  /** Where scores give the order, one that a push has raised meanwhile must not break it. */
  private scoreOf(score: number): number {
    return "_score" in this.listing.sort[0] ? (this.lastScore = Math.min(score, this.lastScore)) : score;
  }

  private takeBatch(count: number): Listed[] {
    let bytes = 0;
    const most = this.queue.slice(0, Math.min(count, BATCH_FILES));
    return this.queue.splice(
      0,
      Math.max(1, most.filter(({ size }) => (bytes += size) <= BATCH_BYTES).length),
    );
  }

  private async withTexts(files: Listed[], signal: AbortSignal): Promise<Candidate[]> {
    const texts = await this.asWholeAsItGets(signal, async () => {
      const result = await fetchTexts(this.connection, files, signal);
      return { result, shortfall: result.find((text) => text instanceof ClusterError) };
    });
    return files.flatMap((file, position) => {
      const load = texts[position];
      if (typeof load !== "function") return [];
      const explain: Candidate["explain"] = () => [
        {
          name: "BM25, headings, name and file weight, from the cluster",
          operation: "add",
          value: file.score,
        },
      ];
      return [{ ...file, uri: toClusterUri(file), load, explain }];
    });
  }

  private fallShort(notice: string): void {
    if (this.complete) this.notices.push(notice);
    this.complete = false;
  }

  /** Asks again for an answer that falls short, and in the end makes do with it and says so. */
  private async asWholeAsItGets<Result>(
    signal: AbortSignal,
    ask: () => Promise<{ result: Result; shortfall?: ClusterError }>,
  ): Promise<Result> {
    let tries = 0;
    return withRetries(SEARCH_RETRY_POLICY, signal, async () => {
      const mayRetry = tries++ < SEARCH_RETRY_POLICY.retries;
      const { result, shortfall } = await ask();
      if (shortfall && mayRetry) throw shortfall;
      if (shortfall) this.fallShort(`${shortfall.message} Some files may be missing.`);
      return result;
    });
  }
}
