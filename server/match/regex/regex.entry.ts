import { parentPort, workerData } from "node:worker_threads";
import { errorMessage } from "../../platform/errors";
import { openThreadStat, CpuClock } from "./cpu-clock";
import { type Job, PROGRESS } from "./jobs";
import { runJob } from "./run-job";

const progress = workerData as Int32Array;
// Node closes it when the thread ends.
const threadStat = openThreadStat();
Atomics.store(progress, PROGRESS.threadStat, threadStat);

function announceScan(timeoutMs: number): void {
  Atomics.add(progress, PROGRESS.scan, 1);
  Atomics.store(progress, PROGRESS.timeoutMs, Math.ceil(timeoutMs));
}

parentPort?.on("message", (job: Job) => {
  try {
    const result = runJob(job, new CpuClock(threadStat), announceScan);
    parentPort?.postMessage(result, [result.offsets.buffer]);
  } catch (error) {
    parentPort?.postMessage({ failure: errorMessage(error) });
  } finally {
    Atomics.store(progress, PROGRESS.timeoutMs, 0);
  }
});
