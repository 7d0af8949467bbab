// The `xun` command loads this before anything else of the engine, so it must stay small.
import { Worker } from "node:worker_threads";
import { CODE_RANGE_LIMIT } from "../../platform/address-space";
import { distPath } from "../../platform/entry-path";
import type { ThreadStart } from "./messages";

/** Gives a thread that was started early, at its first call, unless that has failed. */
export type TakeWorker = () => Worker | undefined;

/** A small young generation keeps the thread's idle footprint low. */
const RESOURCE_LIMITS = { ...CODE_RANGE_LIMIT, maxYoungGenerationSizeMb: 4 };

const READS_INDEX = /^(search|similar|status)$/;
const WRITES_INDEX = /^(index|optimize|watch|serve)$/;

export function startWorker(workerData: ThreadStart): Worker {
  return new Worker(distPath("indexer.js"), { resourceLimits: RESOURCE_LIMITS, workerData });
}

/** Starts the indexer thread if the command will need one, so that it loads its code while this thread loads its own. */
export function startWorkerEarly(command: string): TakeWorker {
  const mayUseCheckpoint = READS_INDEX.test(command);
  let early = mayUseCheckpoint || WRITES_INDEX.test(command) ? startWorker({ mayUseCheckpoint }) : undefined;
  // If it fails before it is needed, another is started, whose failure is reported.
  early?.on("error", () => (early = undefined)).unref();
  return () => {
    const worker = early;
    early = undefined;
    return worker;
  };
}
