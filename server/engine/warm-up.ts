import { setTimeout as sleep } from "node:timers/promises";
import { search } from "../search/search";
import type { SearchContext } from "../search/search-run";
import { VerifierPool } from "../search/verify/verifier-pool";
import type { LocalIndex } from "./local-index";

/** A smaller workspace gets no warm-up: its searches are fast anyway, and memory matters more. */
export const LARGE_WORKSPACE_FILES = 3000;
/** Each step waits until the user has not searched for this long. */
const MIN_IDLE_MS = 300;

/** Half-typed words and whole ones, with hits in nearly any workspace, and one miss, for related hits. */
const LATIN_QUERIES = [
  "value",
  "get_info",
  "open close error",
  "ret",
  "name =",
  "read_first_unheard_line",
  "lst",
];
/** The last is a miss too, for a suggestion, which loads the pinyin tables. */
const CJK_QUERIES = ["使用", "文件 名", "时", "します", "다음", "使佣方发"];
/** One round makes the first keystroke six times faster. The others take about a quarter off the dozens that follow. */
const ROUNDS = 12;
/** Where this many files have the commonest Chinese character, jieba is sure to be needed, and is started early. */
const MIN_CHINESE_SHARE = 0.05;

/**
 * Once a large index is ready, caches its dictionaries and runs a few searches whose results are discarded. Without
 * that, the first keystroke waits for V8 to compile the search, and the next dozens run in its interpreter.
 */
export class WarmUp {
  private lastSearch = -Infinity;
  private hasStarted = false;
  private readonly closing = new AbortController();

  constructor(
    private readonly local: LocalIndex,
    private readonly context: () => SearchContext,
  ) {}

  noteSearch(): void {
    this.lastSearch = performance.now();
  }

  /** Call whenever the index's status has changed. */
  resume(): void {
    if (this.hasStarted || !this.local.isReady || this.local.status().files < LARGE_WORKSPACE_FILES) return;
    this.hasStarted = true;
    // Errors are ignored: a real search would hit the same ones, and report them.
    this.run().catch(() => undefined);
  }

  close(): void {
    this.closing.abort();
  }

  private async run(): Promise<void> {
    const { backend } = this.local;
    await this.waitUntilIdle();
    await backend.prefetch();
    const { docCount, docFrequencies } = await backend.frequencies(["的"]);
    const isChinese = docFrequencies[0] >= MIN_CHINESE_SHARE * docCount;
    // Closed, it starts no thread. A search that needs one fails, and the next is tried.
    const pool = new VerifierPool();
    pool.close();
    for (let round = 0; round < ROUNDS; round++) {
      for (const query of isChinese ? [...LATIN_QUERIES, ...CJK_QUERIES] : LATIN_QUERIES) {
        await this.waitUntilIdle();
        await search({ ...this.context(), pool }, { query }, this.closing.signal).catch(() => undefined);
      }
    }
  }

  private async waitUntilIdle(): Promise<void> {
    const options = { signal: this.closing.signal, ref: false };
    do await sleep(Math.max(1, this.lastSearch + MIN_IDLE_MS - performance.now()), undefined, options);
    while (performance.now() < this.lastSearch + MIN_IDLE_MS);
  }
}
