import { setTimeout as sleep } from "node:timers/promises";
import type { SearchParams } from "../../shared/search";
import { search } from "../search/search";
import type { SearchContext } from "../search/search-run";
import type { LocalIndex } from "./local-index";

/** In a smaller workspace every search is quick without, and memory counts for more. */
export const LARGE_WORKSPACE_FILES = 3000;
/** Each step waits for a pause this long in the user's own searches. */
const MIN_IDLE_MS = 300;

/** Between them they take every common path. Their answers are thrown away. */
const COVERAGE_QUERIES: SearchParams[] = [
  { query: "value" },
  { query: "et" },
  { query: "get_info" },
  { query: "read_first_unheard_line" },
  { query: "open close error" },
  { query: "data[i] =", mode: "literal" },
  { query: "recieverz" },
  { query: "のです" },
  // Starts jieba only where there is such text.
  { query: "文件" },
  { query: "如何使用" },
  { query: "ret.+rn \\w+;", mode: "regex" },
];

/** What runs only once for a file or a line needs many of them to be compiled; these find them at little cost. */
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
 * Readies a large index for its first keystrokes. Code that V8 has not yet compiled is five times slower, and
 * dictionaries that are still on disk cost a read for every few words.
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
    // Whatever goes wrong here goes wrong for a real search too, and is reported there.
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
      if (await this.local.backend.preloadNext()) continue;
      if (this.nextQuery === WARM_UP_QUERIES.length) return;
      await search(this.context(), WARM_UP_QUERIES[this.nextQuery++], signal);
    }
  }
}
