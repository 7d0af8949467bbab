import os from "node:os";
import { parentPort } from "node:worker_threads";
import { errorMessage } from "../../../platform/errors";
import { DamagedIndexError } from "../format/container";
import { runJob, type Job, type JobReport } from "./job";

/** High enough to give searches priority, low enough that a compiler running alongside does not starve the build. */
const NICENESS = 5;

try {
  // On Linux a priority belongs to the thread. Elsewhere it would slow the whole process.
  if (process.platform === "linux") os.setPriority(Math.max(os.getPriority(), NICENESS));
} catch {
  // A sandbox may forbid it. The build then runs at normal priority.
}

const report = (message: JobReport, moved?: ArrayBuffer[]): void => parentPort?.postMessage(message, moved);

async function run(job: Job): Promise<void> {
  try {
    const bytes = await runJob(job, (files) => report({ kind: "progress", files }));
    report({ kind: "done", bytes }, [bytes.buffer as ArrayBuffer]);
  } catch (error) {
    const damagedSegment = error instanceof DamagedIndexError ? error.segmentId : undefined;
    report({ kind: "failed", message: errorMessage(error), damagedSegment });
  }
}

parentPort?.on("message", (job: Job) => void run(job));
