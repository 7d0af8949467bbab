import os from "node:os";
import { parentPort } from "node:worker_threads";
import { messageOf } from "../../../log";
import { DamagedIndexError } from "../format/version";
import { runJob, type Job, type JobReport } from "./job";

try {
  // On Linux a priority belongs to the thread, so searches go first. Elsewhere it would slow the whole process.
  if (process.platform === "linux")
    os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
} catch {
  // A sandbox may forbid it, and the work is the same without.
}

const report = (message: JobReport, transfer: ArrayBuffer[] = []): void =>
  parentPort?.postMessage(message, transfer);

parentPort?.on("message", (job: Job) => {
  try {
    const bytes = runJob(job, (files) => report({ kind: "progress", files }));
    report({ kind: "done", bytes }, [bytes.buffer]);
  } catch (error) {
    const damagedSegment = error instanceof DamagedIndexError ? error.segmentId : undefined;
    report({ kind: "failed", message: messageOf(error), damagedSegment });
  }
});
