import { Worker } from "node:worker_threads";
import { LIMITS } from "../../../shared/limits";
import { entryPath } from "../../platform/entry-path";
import { InputError } from "../../platform/errors";
import { type Job, type Outcome, PROGRESS, type Reply } from "./jobs";
import { WorkClock } from "./work-clock";

const WATCH_INTERVAL = 25;
/** A job that nobody waits for gets this long to end by itself: starting a thread at each keystroke costs more. */
const GRACE = 50;
/** A scan that has taken this many milliseconds of work may well be a runaway. */
const STALL = 100;

/** A worker that runs one job at a time, and is ended when the job overruns: nothing else stops a regex. */
export class RegexThread {
  isAlive = true;
  private readonly progress = new Int32Array(
    new SharedArrayBuffer(Object.keys(PROGRESS).length * Int32Array.BYTES_PER_ELEMENT),
  );
  private readonly worker = new Worker(entryPath("regex"), { workerData: this.progress });
  private settle?: (result: Outcome | Error) => void;

  constructor() {
    this.worker.on("message", (reply: Reply) => {
      if ("failure" in reply) this.settle?.(tooComplex(reply.failure));
      else this.settle?.(reply.credit < 0 ? tooSlow() : reply);
    });
    this.worker.on("error", (error: Error) => this.end(error));
    this.worker.on("exit", () => this.end());
    this.worker.unref();
  }

  /** Settles once the thread is free again, or dead. `onStall` is called while one scan is taking long. */
  run(job: Job, signal: AbortSignal, onStall: () => void): Promise<Outcome> {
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

  /** A scan is charged from when it is first seen, so nothing that came before it can count against it. */
  private watch(signal: AbortSignal, onStall: () => void): NodeJS.Timeout {
    let abandonedAt = Infinity;
    let seen: { scan: number; clock: WorkClock; work: number } | undefined;
    return setInterval(() => {
      if (signal.aborted) abandonedAt = Math.min(abandonedAt, performance.now());
      if (seen) seen.work += seen.clock.lap();
      const allowance = Atomics.load(this.progress, PROGRESS.allowance);
      if (allowance === 0) return;
      const scan = Atomics.load(this.progress, PROGRESS.scan);
      if (seen?.scan !== scan)
        seen = { scan, clock: new WorkClock(Atomics.load(this.progress, PROGRESS.threadStat)), work: 0 };
      if (seen.work > allowance || performance.now() > abandonedAt + GRACE) this.end(tooSlow());
      else if (seen.work > STALL) onStall();
    }, WATCH_INTERVAL);
  }
}

function tooSlow(): InputError {
  return new InputError(
    `The regular expression takes too long and was stopped at the time limit of ${LIMITS.regexMilliseconds / 1000} seconds of processor time. ` +
      "It probably backtracks: avoid a repetition inside a repetition, as in (a+)+.",
  );
}

function tooComplex(failure: string): InputError {
  return new InputError(`The regular expression is too complex to run: ${failure.split(": ").at(-1) ?? ""}.`);
}
