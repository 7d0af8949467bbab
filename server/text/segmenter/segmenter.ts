import { isDeepStrictEqual } from "node:util";
import type { SegmenterStatus } from "../../../shared/status";
import { setAwakeTimeout } from "../../platform/awake-timer";
import { entryPath } from "../../platform/entry-path";
import { type Log, errorMessage } from "../../platform/errors";
import { CutCache } from "./cut-cache";
import { FallbackSegmenter } from "./fallback";
import { JiebaProcess } from "./jieba-process";
import type { JiebaEngine } from "./messages";
import { toFrequencies, type UserWord } from "./user-words";

export type { UserWord };

const DEFAULTS = {
  entry: entryPath("jieba"),
  // Each is hundreds of times the work that is waited for, so that a busy machine is not taken for a hang.
  loadTimeoutMs: 120_000,
  cutTimeoutMs: 20_000,
  /** How long a caller that can do without jieba's cuts waits for them. */
  maxWaitMs: 2000,
  idleTimeoutMs: 600_000,
  /** After a crash or a hang, jieba is started again no sooner than this. */
  retryDelayMs: 30_000,
};
const MAX_FAILURES = 3;

interface SegmenterOptions extends Partial<typeof DEFAULTS> {
  log: Log;
  /** The status has changed, or cuts may now differ. */
  onChange: () => void;
}

/** Cuts runs of folded Han into words: by jieba where it has answered, otherwise by Intl.Segmenter. */
export class Segmenter {
  private readonly options: Required<SegmenterOptions>;
  private userWords = new Map<string, number>();
  private cache = new CutCache();
  private fallback: FallbackSegmenter | undefined;
  private engine: JiebaEngine = "nodejieba";
  private jieba: JiebaProcess | undefined;
  /** A process that is late with an answer, and so is not waited for again until it gives one. */
  private overdue: JiebaProcess | undefined;
  private stopping: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;
  private failure: string | undefined;
  private failures = 0;
  private nextStart = 0;

  constructor(options: SegmenterOptions) {
    this.options = { ...DEFAULTS, ...options };
  }

  get status(): SegmenterStatus {
    if (this.failure !== undefined) return { state: "fallback", reason: this.failure };
    if (!this.jieba) return { state: "idle" };
    return { state: this.jieba.isLoaded ? "jieba" : "loading" };
  }

  /** Starts jieba, without waiting for it. */
  warmUp(): void {
    this.idleTimer?.refresh();
    if (this.jieba || performance.now() < this.nextStart) return;
    try {
      this.jieba = new JiebaProcess({
        ...this.options,
        engine: this.engine,
        userWords: [...this.userWords],
        onLoad: () => {
          this.failure = undefined;
          this.idleTimer = setTimeout(() => this.stopWhenIdle(), this.options.idleTimeoutMs).unref();
          this.options.onChange();
        },
        onFailure: (reason, isPermanent) => this.fail(reason, isPermanent),
      });
    } catch (error) {
      this.fail(`it could not be started: ${errorMessage(error)}`, false);
      return;
    }
    this.options.onChange();
  }

  /**
   * Fetches jieba's cuts for `cut` to give. Told to wait, it goes without them only if jieba fails; otherwise also
   * while jieba is loading or overdue.
   */
  async prepare(hanRuns: string[], { wait }: { wait: boolean }): Promise<void> {
    const missing = this.cache.startBatch(hanRuns);
    if (missing.length === 0) return;
    this.warmUp();
    // New user words or the other engine replace the process, also one that is being waited for.
    while (wait && this.jieba && !this.jieba.isLoaded) await this.jieba.load();
    const { jieba, cache } = this;
    if (!jieba?.isLoaded || (!wait && jieba === this.overdue)) return;

    await new Promise<void>((resolve) => {
      const giveUp = (): void => {
        this.overdue = jieba;
        resolve();
      };
      const timer = wait ? undefined : setAwakeTimeout(giveUp, this.options.maxWaitMs);
      void jieba.cut(missing).then((cuts) => {
        clearTimeout(timer);
        for (const words of cuts) cache.add(words);
        resolve();
        if (this.overdue !== jieba) return;
        this.overdue = undefined;
        this.options.onChange();
      });
    });
    // The process was ended meanwhile, as new user words do.
    if (wait && jieba !== this.jieba) await this.prepare(hanRuns, { wait });
  }

  /** The words always make up the run. */
  cut(hanRun: string): string[] {
    return this.cache.get(hanRun) ?? (this.fallback ??= new FallbackSegmenter(this.userWords)).cut(hanRun);
  }

  setUserWords(words: UserWord[]): void {
    const userWords = toFrequencies(words);
    if (isDeepStrictEqual(userWords, this.userWords)) return;
    this.userWords = userWords;
    this.cache = new CutCache();
    this.fallback = undefined;
    // nodejieba can neither remove a word nor add one with a frequency.
    if (this.jieba) {
      this.stop();
      this.warmUp();
    }
    this.options.onChange();
  }

  async close(): Promise<void> {
    this.nextStart = Infinity;
    this.stop();
    await this.stopping;
  }

  private stopWhenIdle(): void {
    this.stop();
    this.options.onChange();
  }

  private stop(): void {
    clearTimeout(this.idleTimer);
    this.stopping = Promise.all([this.stopping, this.jieba?.stop()]).then(() => undefined);
    this.jieba = this.idleTimer = undefined;
  }

  private fail(reason: string, isPermanent: boolean): void {
    const addonDidNotLoad = this.engine === "nodejieba" && !this.jieba?.isLoaded;
    this.stop();
    // Whatever ended the addon may well do so again.
    this.engine = "jieba-wasm";
    if (addonDidNotLoad) {
      this.options.log("info", `jieba-wasm stands in for nodejieba, because ${reason}`);
      this.warmUp();
      return;
    }
    this.failure = `jieba is not in use because ${reason}`;
    const givesUp = ++this.failures >= MAX_FAILURES || isPermanent;
    this.nextStart = givesUp ? Infinity : performance.now() + this.options.retryDelayMs;
    const message = `${this.failure}. The fallback, Intl.Segmenter, cuts Chinese words instead.`;
    this.options.log(this.failures === 1 ? "warning" : "info", message);
    this.options.onChange();
  }
}
