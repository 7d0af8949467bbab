import { expect, onTestFinished, test, vi } from "vitest";
import { throttle } from "../../../server/lsp/notifier";

test("throttle acts promptly, then once for a whole burst, and promptly again after a rest", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const action = vi.fn();
  const call = throttle(100, action);
  const countAfter = (calls, milliseconds) => {
    for (let i = 0; i < calls; i++) call();
    vi.advanceTimersByTime(milliseconds);
    return action.mock.calls.length;
  };
  expect([
    countAfter(3, 1),
    countAfter(50, 90),
    countAfter(0, 20),
    countAfter(0, 1000),
    countAfter(1, 1),
  ]).toEqual([1, 1, 2, 2, 3]);
});
