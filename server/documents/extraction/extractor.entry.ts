// Documents are read in a process, since only a process has a size that counts buffers as well as the heap. A reader
// may not yield for minutes, so it runs on a second thread, while this one watches the memory and the parent.
import os from "node:os";
import { Worker } from "node:worker_threads";
import { CODE_RANGE_LIMIT } from "../../platform/address-space";
import { entryPath } from "../../platform/entry-path";
import { errorCode, errorMessage } from "../../platform/errors";
import { couldNotExtract, needsTooMuchMemory } from "../skip-reasons";
import type { ExtractorReply, ExtractorRequest, ExtractorResult } from "./messages";

const MEMORY_CHECK_MS = 20;
const NICENESS = 5;
/** Below the cap, so that V8 collects its garbage before the process is too large. */
const HEAP_SHARE = 0.75;
/** A process that has grown past this share is replaced, so that no file is charged for those before it. */
const REUSABLE_SHARE = 0.4;

const memoryMB = Number(process.argv[2]);
let memoryCheck: NodeJS.Timeout | undefined;

function isLargerThan(share: number): boolean {
  return process.memoryUsage.rss() > share * memoryMB * 2 ** 20;
}

function reply(result: ExtractorResult, isSpent: boolean): void {
  clearInterval(memoryCheck);
  // With a callback, sending to a parent that has exited raises no error.
  process.send?.({ result, isSpent } satisfies ExtractorReply, () => undefined);
}

try {
  os.setPriority(Math.max(os.getPriority(), NICENESS));
} catch {
  // A sandbox may forbid it. Extraction then runs at normal priority.
}

const reader = new Worker(entryPath("document-reader"), {
  resourceLimits: { ...CODE_RANGE_LIMIT, maxOldGenerationSizeMb: HEAP_SHARE * memoryMB },
});
reader.on("message", (result: ExtractorResult) => reply(result, isLargerThan(REUSABLE_SHARE)));
reader.on("error", (error) => {
  const isOutOfMemory = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
  reply(isOutOfMemory ? needsTooMuchMemory(memoryMB) : couldNotExtract(errorMessage(error)), true);
});

process.on("message", (request: ExtractorRequest) => {
  memoryCheck = setInterval(() => {
    if (!isLargerThan(1)) return;
    reply(needsTooMuchMemory(memoryMB), true);
    // The parent, which ends this process, may be busy for a while.
    void reader.terminate();
  }, MEMORY_CHECK_MS);
  reader.postMessage(request);
});

// The channel closes with the parent, even if that is killed. An orderly exit would wait for the reader.
const end = (): void => void process.kill(process.pid, "SIGKILL");
process.on("disconnect", end);
if (!process.connected) end();
