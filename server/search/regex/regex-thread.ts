import { Worker } from "node:worker_threads";
import { LIMITS } from "../../../shared/limits";
import { entryPath } from "../../entry-path";
import { InputError } from "../../input-error";
import { clock, type Job, type Outcome, type Reply } from "./jobs";

const WATCH_INTERVAL = 25;
/** A job that nobody waits for gets this long to end by itself: starting a thread at each keystroke costs more. */
const GRACE = 50;

/** A worker that runs one job at a time, and is ended when the job overruns: nothing else stops a regex. */
export class RegexThread {
  isAlive = true;
  /** When the scan under way must be over; 0 between jobs. */
  private readonly deadline = new BigInt64Array(new SharedArrayBuffer(8));
  private readonly worker = new Worker(entryPath("regex"), { workerData: this.deadline });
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

  /** Settles once the thread is free again, or dead. */
  run(job: Job, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      let abandonedAt = Infinity;
      const watch = setInterval(() => {
        const deadline = Number(Atomics.load(this.deadline, 0));
        if (signal.aborted) abandonedAt = Math.min(abandonedAt, clock());
        if (deadline > 0 && clock() > Math.min(deadline, abandonedAt + GRACE)) this.end(tooSlow());
      }, WATCH_INTERVAL);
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
}

function tooSlow(): InputError {
  return new InputError(
    `The regular expression takes too long and was stopped at the time limit of ${LIMITS.regexMilliseconds / 1000} seconds. ` +
      "It probably backtracks: avoid a repetition inside a repetition, as in (a+)+.",
  );
}

function tooComplex(failure: string): InputError {
  return new InputError(`The regular expression is too complex to run: ${failure.split(": ").at(-1) ?? ""}.`);
}
