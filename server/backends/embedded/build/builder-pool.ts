import { on } from "node:events";
import os from "node:os";
import { Worker } from "node:worker_threads";
import { entryPath } from "../../../entry-path";
import { DamagedIndexError } from "../format/version";
import type { Job, JobReport } from "./job";

/** Each thread holds a whole draft in memory. */
const MOST_THREADS = 4;
const IDLE_MILLISECONDS = 300;

/** Runs jobs on threads that exist only while there is work, so that their memory is given back. */
export class BuilderPool {
  readonly size = Math.min(MOST_THREADS, os.availableParallelism());
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private idleTimer?: NodeJS.Timeout;

  async run(job: Job, signal: AbortSignal, onProgress: (files: number) => void): Promise<Uint8Array> {
    if (this.running < this.size) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      signal.throwIfAborted();
      return await this.runOn(this.idle.pop() ?? new Worker(entryPath("builder")), job, signal, onProgress);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(
        () => this.idle.splice(0).forEach((worker) => void worker.terminate()),
        IDLE_MILLISECONDS,
      );
    }
  }

  private async runOn(
    worker: Worker,
    job: Job,
    signal: AbortSignal,
    onProgress: (files: number) => void,
  ): Promise<Uint8Array> {
    try {
      worker.postMessage(job);
      for await (const [report] of on(worker, "message", { signal, close: ["exit"] }) as AsyncIterable<
        [JobReport]
      >) {
        if (report.kind === "progress") onProgress(report.files);
        else if (report.kind === "failed") {
          throw report.damagedSegment
            ? new DamagedIndexError(report.damagedSegment, report.message)
            : new Error(report.message);
        } else {
          this.idle.push(worker);
          return report.bytes;
        }
      }
      throw new Error("a builder thread stopped");
    } catch (error) {
      await worker.terminate();
      throw error;
    }
  }
}
