import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../log";
import type { Job } from "./jobs";
import { runJob } from "./run-job";

const deadline = workerData as BigInt64Array;

parentPort?.on("message", (job: Job) => {
  try {
    const outcome = runJob(job, (time) => Atomics.store(deadline, 0, BigInt(Math.ceil(time))));
    parentPort?.postMessage(outcome, [outcome.offsets.buffer]);
  } catch (error) {
    parentPort?.postMessage({ failure: messageOf(error) });
  } finally {
    Atomics.store(deadline, 0, 0n);
  }
});
