// On Windows, a file that another program holds open cannot be replaced, and opening or deleting it may fail
// too. Virus scanners, indexers and backups hold files briefly, so such errors are retried with backoff.
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./errors";

const FIRST_BACKOFF_MS = 5;
const MAX_BACKOFF_MS = 100;

/**
 * The strict test for a held file. Use it where EPERM usually does mean no permission: a user's file, or a
 * new one.
 */
export function isBusy(error: unknown): boolean {
  return errorCode(error) === "EBUSY";
}

/**
 * Also accepts EPERM on Windows, which reports it for a rename onto an open file and for any use of a file
 * that is being deleted.
 */
export function mayBeHeld(error: unknown): boolean {
  return isBusy(error) || (errorCode(error) === "EPERM" && process.platform === "win32");
}

export async function retryWhileHeld<T>(
  timeoutMs: number,
  operation: () => T | Promise<T>,
  isHeld = mayBeHeld,
): Promise<T> {
  for (const delay of backoffDelays(timeoutMs)) {
    try {
      return await operation();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    await sleep(delay);
  }
  return operation();
}

/** Blocks the thread while it waits. */
export function retryWhileHeldSync<T>(timeoutMs: number, operation: () => T, isHeld = mayBeHeld): T {
  for (const delay of backoffDelays(timeoutMs)) {
    try {
      return operation();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
  }
  return operation();
}

function* backoffDelays(timeoutMs: number): Generator<number> {
  for (
    let delay = FIRST_BACKOFF_MS, left = timeoutMs;
    left > 0;
    delay = Math.min(2 * delay, MAX_BACKOFF_MS)
  ) {
    yield Math.min(delay, left);
    left -= delay;
  }
}
