import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { InputError, errorMessage } from "../../platform/errors";
import { startWorker, type TakeWorker } from "./indexer-worker";
import type { Call, IndexerCalls, IndexerEvent, IndexerOptions } from "./messages";
import { SegmentInbox } from "./segment-delivery";

export type IndexerNotification = Exclude<IndexerEvent, { kind: "answer" | "failure" }>;

let takeEarlyWorker: TakeWorker = () => undefined;

/** Offers a thread that is already starting to the next `IndexerThread`. */
export function offerEarlyWorker(take: TakeWorker): void {
  takeEarlyWorker = take;
}

/** The main thread's proxy for the indexer thread. */
export class IndexerThread {
  private readonly worker: Worker;
  private readonly pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private lastId = 0;
  private stopReason?: Error;

  constructor(
    options: IndexerOptions,
    onNotification: (notification: IndexerNotification) => void,
    onCrash: (error: Error) => void,
  ) {
    this.worker = takeEarlyWorker() ?? startWorker({ mayUseCheckpoint: !options.live });
    this.worker.ref();
    this.worker.postMessage(options);
    const inbox = new SegmentInbox();
    this.worker.on("message", (event: IndexerEvent) => {
      if (event.kind === "answer") this.pending.get(event.id)?.resolve(event.value);
      else if (event.kind === "failure")
        this.pending.get(event.id)?.reject(new (event.isInputError ? InputError : Error)(event.message));
      else onNotification(event.kind === "state" ? inbox.restoreOmitted(event) : event);
    });
    this.worker.on("error", (error) => onCrash(this.fail(`The indexer stopped (${errorMessage(error)}).`)));
  }

  call<Method extends keyof IndexerCalls>(
    method: Method,
    ...args: Parameters<IndexerCalls[Method]>
  ): Promise<Awaited<ReturnType<IndexerCalls[Method]>>> {
    if (this.stopReason) return Promise.reject(this.stopReason);
    const id = ++this.lastId;
    this.worker.postMessage({ id, method, args } satisfies Call);
    return new Promise<Awaited<ReturnType<IndexerCalls[Method]>>>((resolve, reject) => {
      this.pending.set(id, { resolve, reject });
    }).finally(() => this.pending.delete(id));
  }

  async close(): Promise<void> {
    // The thread ends itself after this call, so that its code cache is saved.
    if (!this.stopReason) await Promise.all([this.call("close"), once(this.worker, "exit")]);
    this.fail("The indexer has been closed.");
    await this.worker.terminate();
  }

  private fail(message: string): Error {
    this.stopReason = new Error(message);
    for (const call of this.pending.values()) call.reject(this.stopReason);
    return this.stopReason;
  }
}
