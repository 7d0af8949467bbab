// On Windows a file that another program has open cannot be replaced, and may refuse to be opened or deleted too.
// Virus scanners, indexers and backups hold files for a moment, so such a refusal is worth a few more tries.
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./errors";

const FIRST_BACKOFF_MS = 5;
const MAX_BACKOFF_MS = 100;

/** The one sign to go by where "not permitted" is mostly the plain truth: a user's file, or a new one. */
export function isBusy(error: unknown): boolean {
  return errorCode(error) === "EBUSY";
}

/** Windows says "not permitted" of a rename onto an open file, and of any use of one that is being deleted. */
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
