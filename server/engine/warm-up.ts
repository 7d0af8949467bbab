import { setTimeout as sleep } from "node:timers/promises";
import type { SearchParams } from "../../shared/search";
import { search } from "../search/search";
import type { SearchContext } from "../search/search-run";
import { VerifierPool } from "../search/verify/verifier-pool";
import { Segmenter } from "../text/segmenter/segmenter";
import type { LocalIndex } from "./local-index";

/** A smaller workspace gets no warm-up: its searches are fast anyway, and memory matters more. */
export const LARGE_WORKSPACE_FILES = 3000;
/** Each step waits until the user has not searched for this long. */
const MIN_IDLE_MS = 300;

const QUERIES: SearchParams[] = [
  { query: "value" },
  { query: "get_info" },
  { query: "open close error" },
  // A miss, for related hits and a suggestion.
  { query: "read_first_unheard_line" },
  // Literal, since a suggestion for Han text would load the pinyin tables.
  { query: "使用", mode: "literal" },
  { query: "します", mode: "literal" },
];
/** One round makes the first keystroke six times faster, and three more take a further quarter off those that follow. */
const ROUNDS = 4;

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
    // Closed, these start no process and no thread. A search that needs a thread fails, and the next is tried.
    const segmenter = new Segmenter({ log: () => undefined, onChange: () => undefined });
    const pool = new VerifierPool();
    pool.close();
    await segmenter.close();
    // Nor are the pinyin tables loaded, which a user may never need.
    const mayHaveHan = (): Promise<boolean> => Promise.resolve(false);

    await this.waitUntilIdle();
    await this.local.backend.prefetch();
    for (let round = 0; round < ROUNDS; round++) {
      for (const params of QUERIES) {
        await this.waitUntilIdle();
        const context = { ...this.context(), segmenter, pool, mayHaveHan };
        await search(context, params, this.closing.signal).catch(() => undefined);
      }
    }
  }

  private async waitUntilIdle(): Promise<void> {
    const options = { signal: this.closing.signal, ref: false };
    do await sleep(Math.max(1, this.lastSearch + MIN_IDLE_MS - performance.now()), undefined, options);
    while (performance.now() < this.lastSearch + MIN_IDLE_MS);
  }
}
