import { Worker } from "node:worker_threads";
import { createTimeoutError } from "../../match/regex/budget";
import { CpuClock } from "../../match/regex/cpu-clock";
import { CODE_RANGE_LIMIT } from "../../platform/address-space";
import { entryPath } from "../../platform/entry-path";
import { InputError } from "../../platform/errors";
import {
  type Answer,
  type FromThread,
  type Job,
  type JobResults,
  type Question,
  SHARED,
  type ToThread,
} from "./messages";

const WATCH_INTERVAL_MS = 25;
/** An aborted job gets this long to stop by itself, which is cheaper than starting a new thread at each keystroke. */
const ABORT_GRACE_MS = 200;
/** A job that has run this long has a runaway regex, a huge file or a slow reader. */
const STALL_MS = 150;
/** Nearly all that a job allocates dies with its file, so a larger young generation would only cost memory. */
const RESOURCE_LIMITS = { ...CODE_RANGE_LIMIT, maxYoungGenerationSizeMb: 8 };

export interface JobOutcome<Kind extends keyof JobResults = keyof JobResults> {
  result: JobResults[Kind];
  budgetMs: number;
}

export interface JobCallbacks {
  signal: AbortSignal;
  answer(question: Question): Promise<Answer>;
}

/** A worker that runs one job at a time. It is terminated when a regex overruns, as nothing else can stop one. */
export class VerifierThread {
  isAlive = true;
  private readonly shared = new Int32Array(
    new SharedArrayBuffer(Object.keys(SHARED).length * Int32Array.BYTES_PER_ELEMENT),
  );
  private readonly worker = new Worker(entryPath("verifier"), {
    workerData: this.shared,
    resourceLimits: RESOURCE_LIMITS,
  });
  private running?: { callbacks: JobCallbacks; settle(outcome: JobOutcome | Error): void };

  constructor() {
    this.worker.on("message", (message: FromThread) => this.receive(message));
    this.worker.on("error", (error: Error) => this.end(error));
    this.worker.on("exit", () => this.end());
    this.worker.unref();
  }

  /** Settles once the thread is free again or has died. `onStall` is called repeatedly while the job is overdue. */
  run(job: Job, callbacks: JobCallbacks, onStall: () => void): Promise<JobOutcome> {
    return new Promise((resolve, reject) => {
      const { signal } = callbacks;
      const cancel = (): number => Atomics.store(this.shared, SHARED.isCancelled, 1);
      const watch = this.watch(signal, onStall);
      const settle = (outcome: JobOutcome | Error): void => {
        this.running = undefined;
        clearInterval(watch);
        signal.removeEventListener("abort", cancel);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      this.running = { callbacks, settle };
      Atomics.store(this.shared, SHARED.isCancelled, 0);
      signal.addEventListener("abort", cancel);
      this.send(job);
    });
  }

  end(reason = new Error("A thread that reads files for the search has stopped.")): void {
    this.isAlive = false;
    this.running?.settle(reason);
    void this.worker.terminate();
  }

  private send(message: ToThread): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromThread): void {
    if (message.kind === "done") this.running?.settle(message);
    else if (message.kind === "failed")
      this.running?.settle(new (message.isInputError ? InputError : Error)(message.message));
    else
      this.running?.callbacks.answer(message).then(
        (answer) => this.send({ kind: "answer", answer }),
        (error: unknown) => this.end(error instanceof Error ? error : undefined),
      );
  }

  /** The watchdog. It times a scan from when it first sees it, so earlier work never counts against that scan. */
  private watch(signal: AbortSignal, onStall: () => void): NodeJS.Timeout {
    const { shared } = this;
    let stallsAt = performance.now() + STALL_MS;
    let abortedAt = Infinity;
    let watched: { scan: number; clock: CpuClock; cpuMs: number } | undefined;
    return setInterval(() => {
      const now = performance.now();
      // A thread that is slow to start is neither stuck nor worth replacing.
      if (Atomics.load(shared, SHARED.hasStarted) === 0) {
        stallsAt = now + STALL_MS;
        return;
      }
      if (signal.aborted) abortedAt = Math.min(abortedAt, now);
      if (now > abortedAt + ABORT_GRACE_MS) this.end();
      else if (now > stallsAt) onStall();
      if (watched) watched.cpuMs += watched.clock.lap();
      const timeoutMs = Atomics.load(shared, SHARED.timeoutMs);
      const scan = Atomics.load(shared, SHARED.scan);
      if (timeoutMs === 0) watched = undefined;
      else if (watched?.scan !== scan)
        watched = { scan, clock: new CpuClock(shared[SHARED.threadStat]), cpuMs: 0 };
      else if (watched.cpuMs > timeoutMs) this.end(createTimeoutError());
    }, WATCH_INTERVAL_MS);
  }
}
