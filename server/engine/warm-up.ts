import { setTimeout as sleep } from "node:timers/promises";
import type { SearchParams } from "../../shared/search";
import { search } from "../search/search";
import type { SearchContext } from "../search/search-run";
import type { LocalIndex } from "./local-index";

/** A smaller workspace gets no warm-up: its searches are fast anyway, and memory matters more. */
export const LARGE_WORKSPACE_FILES = 3000;
/** Each step waits until the user has not searched for this long. */
const MIN_IDLE_MS = 300;

/** Together these exercise every common code path. Their results are discarded. */
const COVERAGE_QUERIES: SearchParams[] = [
  { query: "value" },
  { query: "et" },
  { query: "get_info" },
  { query: "read_first_unheard_line" },
  { query: "open close error" },
  { query: "data[i] =", mode: "literal" },
  { query: "recieverz" },
  { query: "のです" },
  // These start jieba only if the workspace has such text.
  { query: "文件" },
  { query: "如何使用" },
  { query: "ret.+rn \\w+;", mode: "regex" },
];

/** Code that runs once per file or line needs many hits before V8 compiles it. These queries find them cheaply. */
const MANY_HIT_QUERIES =
  "error 使用 name 设置 get_name します first 显示 index 信息 list 다음 count 时 close 可以使用 copy_from 一"
    .split(" ")
    .map((query): SearchParams => ({ query, limit: 40, related: false }));

const WARM_UP_QUERIES = [
  COVERAGE_QUERIES,
  MANY_HIT_QUERIES,
  COVERAGE_QUERIES,
  MANY_HIT_QUERIES,
  MANY_HIT_QUERIES,
  COVERAGE_QUERIES,
  MANY_HIT_QUERIES,
  MANY_HIT_QUERIES,
].flat();

/**
 * Preloads a large index and runs sample searches before the first keystroke. Code that V8 has not yet compiled is
 * five times slower, and a dictionary that is still on disk costs a read for every few words.
 */
export class WarmUp {
  private lastSearch = -Infinity;
  private nextQuery = 0;
  private isRunning = false;
  private readonly closing = new AbortController();

  constructor(
    private readonly local: LocalIndex,
    private readonly context: () => SearchContext,
  ) {}

  noteSearch(): void {
    this.lastSearch = performance.now();
  }

  /** Call whenever the index has changed. */
  resume(): void {
    if (this.isRunning || this.local.status().files < LARGE_WORKSPACE_FILES) return;
    this.isRunning = true;
    // Errors are ignored: a real search would hit the same ones, and report them.
    this.run()
      .catch(() => undefined)
      .finally(() => (this.isRunning = false));
  }

  close(): void {
    this.closing.abort();
  }

  private async run(): Promise<void> {
    const { signal } = this.closing;
    for (;;) {
      do
        await sleep(Math.max(1, this.lastSearch + MIN_IDLE_MS - performance.now()), undefined, {
          signal,
          ref: false,
        });
      while (performance.now() < this.lastSearch + MIN_IDLE_MS);
      if (this.nextQuery === 0) await this.local.backend.prefetch();
      if (this.nextQuery === WARM_UP_QUERIES.length) return;
      await search(this.context(), WARM_UP_QUERIES[this.nextQuery++], signal);
    }
  }
}
