import os from "node:os";
import type { Job, JobResults } from "./messages";
import { type JobCallbacks, type JobOutcome, VerifierThread } from "./verifier-thread";

/** Beyond this, the main thread could not feed them, and each has a heap of its own. */
const MAX_WORKING_THREADS = 8;
/** A stalled thread does not count as working, so that a runaway regex or a slow reader blocks no other search. */
const MAX_THREADS = 16;
const IDLE_TIMEOUT_MS = 20_000;

/** The threads that verify, count and render for all searches. They start on demand, and end when long idle. */
export class VerifierPool {
  readonly size = Math.min(MAX_WORKING_THREADS, os.availableParallelism());
  private readonly busy = new Set<VerifierThread>();
  private readonly working = new Set<VerifierThread>();
  private idle: VerifierThread[] = [];
  /** In order of arrival, so that a keystroke's job waits for no more than the batches that are running. */
  private readonly waiting: { start(thread: VerifierThread): void; refuse(error: Error): void }[] = [];
  private idleTimer?: NodeJS.Timeout;
  private isClosed = false;

  /** Rejects as soon as the signal aborts, without waiting for the thread. */
  run<Kind extends keyof JobResults>(job: Job<Kind>, callbacks: JobCallbacks): Promise<JobOutcome<Kind>> {
    const { signal } = callbacks;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = (): void => {
        if (this.waiting.includes(request)) this.waiting.splice(this.waiting.indexOf(request), 1);
        reject(signal.reason as Error);
      };
      const request = {
        refuse: reject,
        start: (thread: VerifierThread): void => {
          void thread
            .run(job, callbacks, () => this.noteStall(thread))
            .finally(() => {
              signal.removeEventListener("abort", abort);
              this.release(thread);
            })
            .then((outcome) => resolve(outcome as JobOutcome<Kind>), reject);
        },
      };
      signal.addEventListener("abort", abort);
      this.waiting.push(request);
      this.dispatch();
    });
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    for (const thread of [...this.busy, ...this.idle.splice(0)]) thread.end();
    this.dispatch();
  }

  private dispatch(): void {
    this.idle = this.idle.filter((thread) => thread.isAlive);
    const hasRoom = (): boolean => this.working.size < this.size && this.busy.size < MAX_THREADS;
    for (let request; (this.isClosed || hasRoom()) && (request = this.waiting.shift());) {
      try {
        if (this.isClosed) throw new Error("Search has been shut down.");
        const thread = this.idle.pop() ?? new VerifierThread();
        this.busy.add(thread);
        this.working.add(thread);
        request.start(thread);
      } catch (error) {
        request.refuse(error as Error);
      }
    }
  }

  private noteStall(thread: VerifierThread): void {
    if (this.working.delete(thread)) this.dispatch();
  }

  private release(thread: VerifierThread): void {
    this.busy.delete(thread);
    this.working.delete(thread);
    this.idle.push(thread);
    this.dispatch();
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => {
      for (const unused of this.idle.splice(0)) unused.end();
    }, IDLE_TIMEOUT_MS).unref();
  }
}
