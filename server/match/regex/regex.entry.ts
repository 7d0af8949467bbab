import { parentPort, workerData } from "node:worker_threads";
import { errorMessage } from "../../platform/errors";
import { type Job, PROGRESS } from "./jobs";
import { runJob } from "./run-job";
import { openThreadStat, WorkClock } from "./work-clock";

const progress = workerData as Int32Array;
// Node closes it when the thread ends.
const threadStat = openThreadStat();
Atomics.store(progress, PROGRESS.threadStat, threadStat);

function announceScan(allowance: number): void {
  Atomics.add(progress, PROGRESS.scan, 1);
  Atomics.store(progress, PROGRESS.allowance, Math.ceil(allowance));
}

parentPort?.on("message", (job: Job) => {
  try {
    const outcome = runJob(job, new WorkClock(threadStat), announceScan);
    parentPort?.postMessage(outcome, [outcome.offsets.buffer]);
  } catch (error) {
    parentPort?.postMessage({ failure: errorMessage(error) });
  } finally {
    Atomics.store(progress, PROGRESS.allowance, 0);
  }
});
