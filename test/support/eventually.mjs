import { setTimeout as sleep } from "node:timers/promises";

/** Retries `check` until it stops throwing, and returns its value. Past the deadline, its last error stands. */
export async function eventually(check, { seconds = 60, everyMs = 25 } = {}) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(everyMs);
  }
}
