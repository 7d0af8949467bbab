import { LIMITS } from "../../../shared/limits";
import type { Job, JobResult, Pattern } from "./jobs";
import { RegexThread } from "./regex-thread";

/**
 * A thread that is stalled on one scan does not count as working, so that runaway regexes do not block other
 * searches.
 */
const MAX_WORKING_THREADS = 4;
const MAX_THREADS = 16;
const IDLE_TIMEOUT_MS = 20_000;

/** Runs the regular expressions of one search, which share one budget of CPU time. */
export interface RegexSession {
  /**
   * Returns, for each text and pattern, the start and end of each match. At most one empty match is reported per
   * line.
   */
  match(patterns: Pattern[], texts: string[]): Promise<Int32Array[][]>;
  /** Returns each match's capture groups, from group 1, keyed by match start. */
  captures(pattern: Pattern, text: string): Promise<Map<number, string[]>>;
  /** Aborts any job that is still running. */
  end(): void;
}

/** A pool of worker threads for users' regular expressions. Off the main thread, a runaway regex can be stopped. */
export class RegexRunner {
  private readonly busy = new Set<RegexThread>();
  private readonly working = new Set<RegexThread>();
  private idle: RegexThread[] = [];
  private readonly waiting: (() => void)[] = [];
  private idleTimer?: NodeJS.Timeout;
  private isClosed = false;

  session(searchSignal: AbortSignal): RegexSession {
    const ended = new AbortController();
    let budgetMs: number = LIMITS.regexMilliseconds;
    const run = async (patterns: Pattern[], texts: string[], wantsCaptures: boolean): Promise<JobResult> => {
      const job = {
        patterns: patterns.map(({ source, flags }) => ({ source, flags })),
        texts,
        wantsCaptures,
        budgetMs,
      };
      const result = await untilAborted([searchSignal, ended.signal], (signal) => this.run(job, signal));
      budgetMs = result.budgetMs;
      return result;
    };
    return {
      async match(patterns, texts) {
        if (patterns.length === 0 || texts.length === 0) return texts.map(() => []);
        const { offsets, ends } = await run(patterns, texts, false);
        const listAt = (index: number): Int32Array =>
          offsets.subarray(index === 0 ? 0 : ends[index - 1], ends[index]);
        return texts.map((_, text) => patterns.map((_, pattern) => listAt(text * patterns.length + pattern)));
      },
      captures: async (pattern, text) => (await run([pattern], [text], true)).captures,
      end: () => ended.abort(),
    };
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    for (const thread of [...this.busy, ...this.idle.splice(0)]) thread.end();
  }

  private async run(job: Job, signal: AbortSignal): Promise<JobResult> {
    while (this.working.size >= MAX_WORKING_THREADS || this.busy.size >= MAX_THREADS)
      await new Promise<void>((wake) => this.waiting.push(wake));
    signal.throwIfAborted();
    if (this.isClosed) throw new Error("Search has been shut down.");
    this.idle = this.idle.filter((thread) => thread.isAlive);
    const thread = this.idle.pop() ?? new RegexThread();
    this.busy.add(thread);
    this.working.add(thread);
    try {
      return await thread.run(job, signal, () => this.freeWorkingSlot(thread));
    } finally {
      this.release(thread);
    }
  }

  private freeWorkingSlot(thread: RegexThread): void {
    this.working.delete(thread);
    for (const wake of this.waiting.splice(0)) wake();
  }

  private release(thread: RegexThread): void {
    this.busy.delete(thread);
    this.idle.push(thread);
    this.freeWorkingSlot(thread);
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => {
      for (const unused of this.idle.splice(0)) unused.end();
    }, IDLE_TIMEOUT_MS).unref();
  }
}

/** Rejects as soon as one of the signals aborts, without waiting for the work to finish. */
async function untilAborted<Result>(
  signals: AbortSignal[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const signal = AbortSignal.any(signals);
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", abort);
    void work(signal)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}
