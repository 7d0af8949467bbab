// On Windows a file that another program has open cannot be replaced, and may refuse to be opened or deleted too.
// Virus scanners, indexers and backups hold files for a moment, so such a refusal is worth a few more tries.
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./errors";

const FIRST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 100;

/** The one sign to go by where "not permitted" is mostly the plain truth: a user's file, or a new one. */
export function isBusy(error: unknown): boolean {
  return errorCode(error) === "EBUSY";
}

/** Windows says "not permitted" of a rename onto an open file, and of any use of one that is being deleted. */
export function mayBeHeld(error: unknown): boolean {
  return isBusy(error) || (errorCode(error) === "EPERM" && process.platform === "win32");
}

export async function retryWhileHeld<T>(
  patienceMs: number,
  act: () => T | Promise<T>,
  isHeld = mayBeHeld,
): Promise<T> {
  for (const pause of pausesWithin(patienceMs)) {
    try {
      return await act();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    await sleep(pause);
  }
  return act();
}

/** Blocks the thread while it waits. */
export function retryWhileHeldSync<T>(patienceMs: number, act: () => T, isHeld = mayBeHeld): T {
  for (const pause of pausesWithin(patienceMs)) {
    try {
      return act();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  return act();
}

function* pausesWithin(patienceMs: number): Generator<number> {
  for (
    let pause = FIRST_PAUSE_MS, left = patienceMs;
    left > 0;
    pause = Math.min(2 * pause, LONGEST_PAUSE_MS)
  ) {
    yield Math.min(pause, left);
    left -= pause;
  }
}
