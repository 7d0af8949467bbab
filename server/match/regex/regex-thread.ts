import { Worker } from "node:worker_threads";
import { LIMITS } from "../../../shared/limits";
import { entryPath } from "../../platform/entry-path";
import { InputError } from "../../platform/errors";
import { CpuClock } from "./cpu-clock";
import { type Job, type JobResult, PROGRESS, type Reply } from "./jobs";

const WATCH_INTERVAL_MS = 25;
/** An aborted job gets this long to finish by itself, which is cheaper than starting a new thread at each keystroke. */
const ABORT_GRACE_MS = 50;
/** A scan that has used this much CPU time is likely to be a runaway. */
const STALL_MS = 100;

/** A worker that runs one job at a time. It is terminated when the job overruns, as nothing else can stop a regex. */
export class RegexThread {
  isAlive = true;
  private readonly progress = new Int32Array(
    new SharedArrayBuffer(Object.keys(PROGRESS).length * Int32Array.BYTES_PER_ELEMENT),
  );
  private readonly worker = new Worker(entryPath("regex"), { workerData: this.progress });
  private settle?: (result: JobResult | Error) => void;

  constructor() {
    this.worker.on("message", (reply: Reply) => {
      if ("failure" in reply) this.settle?.(createComplexityError(reply.failure));
      else this.settle?.(reply.budgetMs < 0 ? createTimeoutError() : reply);
    });
    this.worker.on("error", (error: Error) => this.end(error));
    this.worker.on("exit", () => this.end());
    this.worker.unref();
  }

  /**
   * Settles once the thread is free again or has died. `onStall` is called repeatedly while a scan exceeds
   * `STALL_MS`.
   */
  run(job: Job, signal: AbortSignal, onStall: () => void): Promise<JobResult> {
    return new Promise((resolve, reject) => {
      const watch = this.watch(signal, onStall);
      this.settle = (result) => {
        this.settle = undefined;
        clearInterval(watch);
        if (result instanceof Error) reject(result);
        else resolve(result);
      };
      this.worker.postMessage(job);
    });
  }

  end(reason = new Error("The thread that runs regular expressions has stopped.")): void {
    this.isAlive = false;
    this.settle?.(reason);
    void this.worker.terminate();
  }

  /** The watchdog. It times a scan from when it first sees it, so earlier work never counts against that scan. */
  private watch(signal: AbortSignal, onStall: () => void): NodeJS.Timeout {
    let abortedAt = Infinity;
    let watched: { scan: number; clock: CpuClock; cpuMs: number } | undefined;
    return setInterval(() => {
      if (signal.aborted) abortedAt = Math.min(abortedAt, performance.now());
      if (watched) watched.cpuMs += watched.clock.lap();
      const timeoutMs = Atomics.load(this.progress, PROGRESS.timeoutMs);
      if (timeoutMs === 0) return;
      const scan = Atomics.load(this.progress, PROGRESS.scan);
      if (watched?.scan !== scan)
        watched = { scan, clock: new CpuClock(Atomics.load(this.progress, PROGRESS.threadStat)), cpuMs: 0 };
      if (watched.cpuMs > timeoutMs || performance.now() > abortedAt + ABORT_GRACE_MS)
        this.end(createTimeoutError());
      else if (watched.cpuMs > STALL_MS) onStall();
    }, WATCH_INTERVAL_MS);
  }
}

function createTimeoutError(): InputError {
  return new InputError(
    `The regular expression takes too long and was stopped at the time limit of ${LIMITS.regexMilliseconds / 1000} seconds of processor time. ` +
      "It probably backtracks: avoid a repetition inside a repetition, as in (a+)+.",
  );
}

function createComplexityError(failure: string): InputError {
  return new InputError(`The regular expression is too complex to run: ${failure.split(": ").at(-1) ?? ""}.`);
}
