// Chinese word segmentation. A run is a sequence of folded Han characters, and a cut is its division into
// words. jieba answers asynchronously from a child process, so callers first `prepare` their runs, which
// caches the cuts, and then read them synchronously with `cut`. A command cannot wait for that process to load,
// and gets the same cuts from a `TrieCutter`.
import { isDeepStrictEqual } from "node:util";
import type { SegmenterStatus } from "../../../shared/status";
import { setAwakeTimeout } from "../../platform/awake-timer";
import { entryPath } from "../../platform/entry-path";
import { type Log, errorMessage } from "../../platform/errors";
import { fold } from "../fold";
import { FallbackSegmenter } from "./fallback";
import { type JiebaEngine, JiebaProcess } from "./jieba-process";
import { loadPackagedTrie, TrieCutter } from "./trie-cutter";

const DEFAULTS = {
  /**
   * Cuts on the calling thread, so that there is no process to wait for or to close. jieba's is started only if the
   * package's trie cannot be read.
   */
  inProcess: false,
  entry: entryPath("jieba"),
  // Each is hundreds of times the expected duration, so that a busy machine is not mistaken for a hang.
  loadTimeoutMs: 120_000,
  cutTimeoutMs: 20_000,
  /** How long `prepare` waits for jieba when `wait` is false. */
  maxWaitMs: 2000,
  idleTimeoutMs: 600_000,
  /** After a crash or a hang, jieba is started again no sooner than this. */
  retryDelayMs: 30_000,
};
const MAX_FAILURES = 3;

/**
 * jieba weighs a cut by the product of its words' weights. Its most common word, twice in a row, weighs as
 * much as one word of frequency 13,000, so this frequency beats any split.
 */
const DEFAULT_FREQUENCY = 20_000;
/** jieba reads a frequency as a C int. */
const MAX_FREQUENCY = 2 ** 31 - 1;

/** The size of one generation of `CutCache`. The whole cache takes a few megabytes. */
const GENERATION_CHARACTERS = 100_000;

export interface UserWord {
  word: string;
  /** As in jieba's dictionary. If omitted or 0, the word outweighs every way of splitting it. */
  frequency?: number;
}

interface SegmenterOptions extends Partial<typeof DEFAULTS> {
  log: Log;
  /** Called when the status has changed, or when cuts may differ from earlier ones. */
  onChange: () => void;
}

/** Cuts runs into words: in this process if asked to, with jieba if its cut is cached, otherwise with Intl.Segmenter. */
export class Segmenter {
  private readonly options: Required<SegmenterOptions>;
  private userWords = new Map<string, number>();
  private cache = new CutCache();
  private trieCutter: TrieCutter | undefined;
  private fallback: FallbackSegmenter | undefined;
  private engine: JiebaEngine = "nodejieba";
  private jieba: JiebaProcess | undefined;
  /** A process whose reply is overdue. Unless `wait` is set, callers do not wait for it until it has replied. */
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
    if (!this.jieba) return { state: this.trieCutter ? "jieba" : "idle" };
    return { state: this.jieba.isLoaded ? "jieba" : "loading" };
  }

  /** Starts jieba, without waiting for it. */
  private warmUp(): void {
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
   * Caches jieba's cuts of these runs for `cut`. With `wait`, it returns without them only if jieba fails.
   * Otherwise it also does so while jieba is loading or overdue.
   */
  async prepare(hanRuns: string[], { wait }: { wait: boolean }): Promise<void> {
    if (hanRuns.length === 0 || this.getTrieCutter()) return;
    const missing = this.cache.startBatch(hanRuns);
    if (missing.length === 0) return;
    this.warmUp();
    // New user words or a switch of engine can replace the process during this wait.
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
    // The process was replaced meanwhile, for example because the user words changed.
    if (wait && jieba !== this.jieba) await this.prepare(hanRuns, { wait });
  }

  /** The words, concatenated, always equal the run. */
  cut(hanRun: string): string[] {
    const words = this.getTrieCutter()?.cut(hanRun) ?? this.cache.get(hanRun);
    return words ?? (this.fallback ??= new FallbackSegmenter(this.userWords)).cut(hanRun);
  }

  setUserWords(words: UserWord[]): void {
    const userWords = toFrequencies(words);
    if (isDeepStrictEqual(userWords, this.userWords)) return;
    this.userWords = userWords;
    this.cache = new CutCache();
    this.trieCutter = this.fallback = undefined;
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

  private getTrieCutter(): TrieCutter | undefined {
    if (!this.options.inProcess) return undefined;
    try {
      return (this.trieCutter ??= new TrieCutter(loadPackagedTrie(), this.userWords));
    } catch (error) {
      this.options.inProcess = false;
      this.options.log("info", `jieba's process stands in for its trie, because ${errorMessage(error)}`);
      return undefined;
    }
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
    // A failure of the addon is likely to recur, so use jieba-wasm from now on.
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

/** Folded words and their frequencies. Only runs of Han are ever cut, so other words are left out. */
export function toFrequencies(words: UserWord[]): Map<string, number> {
  const frequencies = new Map<string, number>();
  for (const { word, frequency = 0 } of words) {
    const folded = fold(word.trim());
    const weight = frequency > 0 ? Math.min(Math.ceil(frequency), MAX_FREQUENCY) : DEFAULT_FREQUENCY;
    if (/^\p{sc=Han}+$/u.test(folded)) frequencies.set(folded, weight);
  }
  return frequencies;
}

/** Recent cuts, in two generations. The older is dropped only between batches, so no batch is partly evicted. */
export class CutCache {
  private young = new Map<string, string[]>();
  private old = new Map<string, string[]>();
  private characters = 0;

  get(run: string): string[] | undefined {
    return this.young.get(run) ?? this.old.get(run);
  }

  /** Keeps the cached cuts of `runs` from being evicted, and returns the distinct runs that are not cached. */
  startBatch(runs: string[]): string[] {
    const known = runs.map((run) => this.get(run));
    if (this.characters > GENERATION_CHARACTERS) {
      this.old = this.young;
      this.young = new Map();
      this.characters = 0;
    }
    const missing = new Set<string>();
    runs.forEach((run, at) => {
      const words = known[at];
      if (!words) missing.add(run);
      else if (!this.young.has(run)) this.add(words);
    });
    return [...missing];
  }

  /** The key is rebuilt from the words: the caller's run may be a slice that keeps a whole file's text alive. */
  add(words: string[]): void {
    const run = words.join("");
    this.young.set(run, words);
    this.characters += run.length + 1;
  }
}
