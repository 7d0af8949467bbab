import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { setAwakeTimeout } from "../../../server/platform/awake-timer";

test("time in which the thread does not run hardly counts, and the timeout comes once", async () => {
  const onTimeout = vi.fn();
  setAwakeTimeout(onTimeout, 200);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
  await sleep(1);
  expect(onTimeout).not.toHaveBeenCalled();
  await vi.waitUntil(() => onTimeout.mock.calls.length > 0, 60_000);
  await sleep(50);
  expect(onTimeout).toHaveBeenCalledOnce();
});
