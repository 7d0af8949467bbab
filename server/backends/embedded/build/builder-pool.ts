import { on } from "node:events";
import os from "node:os";
import { Worker } from "node:worker_threads";
import { CODE_RANGE_LIMIT } from "../../../platform/address-space";
import { entryPath } from "../../../platform/entry-path";
import { errorCode, errorMessage } from "../../../platform/errors";
import { DamagedIndexError } from "../format/container";
import type { Job, JobReport } from "./job";

/** Bounds memory: each thread holds a whole segment draft. */
const MAX_THREADS = 4;
const IDLE_TIMEOUT_MS = 300;
/** A builder's garbage is small and dies with each file, so V8's default of 48 MB would only hold memory. */
const RESOURCE_LIMITS = { ...CODE_RANGE_LIMIT, maxYoungGenerationSizeMb: 6 };

/** A transient failure: the thread could not start or died, and the job itself is not at fault. */
export class NoThreadError extends Error {}

/** Runs jobs on worker threads. Idle threads are terminated, which returns their memory to the system. */
export class BuilderPool {
  readonly size = Math.min(MAX_THREADS, os.availableParallelism());
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private idleTimer?: NodeJS.Timeout;

  async run(job: Job, signal: AbortSignal, onProgress: (files: number) => void): Promise<Uint8Array> {
    if (this.running < this.size) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      signal.throwIfAborted();
      const outcome = await this.runOnThread(job, signal, onProgress);
      if (outcome.kind === "done") return outcome.bytes;
      const { damagedSegment, message } = outcome;
      throw damagedSegment ? new DamagedIndexError(damagedSegment, message) : new Error(message);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(
        () => this.idle.splice(0).forEach((worker) => void worker.terminate()),
        IDLE_TIMEOUT_MS,
      );
    }
  }

  private async runOnThread(
    job: Job,
    signal: AbortSignal,
    onProgress: (files: number) => void,
  ): Promise<Exclude<JobReport, { kind: "progress" }>> {
    let worker: Worker | undefined;
    try {
      // Without a listener, a worker's error after its job was abandoned would crash this thread too.
      worker =
        this.idle.pop() ??
        new Worker(entryPath("builder"), { resourceLimits: RESOURCE_LIMITS }).on("error", () => undefined);
      worker.postMessage(job);
      const reports = on(worker, "message", { signal, close: ["exit"] }) as AsyncIterable<[JobReport]>;
      for await (const [report] of reports) {
        if (report.kind === "progress") onProgress(report.files);
        else {
          this.idle.push(worker);
          return report;
        }
      }
      throw new Error("it stopped");
    } catch (error) {
      await worker?.terminate();
      signal.throwIfAborted();
      if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY")
        return { kind: "failed", message: "out of memory" };
      throw new NoThreadError(`a builder thread failed: ${errorMessage(error)}`, { cause: error });
    }
  }
}
