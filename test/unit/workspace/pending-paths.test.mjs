import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { PendingPaths, WHOLE_TREE } from "../../../server/workspace/pending-paths.ts";

const CRAWL_MS = 4000;

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance", "setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

function isDueAfter(pending, milliseconds) {
  vi.advanceTimersByTime(milliseconds);
  return pending.takeDue().has(WHOLE_TREE);
}

test("after lost events, a full crawl waits no longer than one takes, whatever its debt", () => {
  const pending = new PendingPaths();
  for (let crawl = 0; crawl < 3; crawl++) pending.charge(WHOLE_TREE, CRAWL_MS);
  pending.noteLostEvents();
  expect([isDueAfter(pending, CRAWL_MS - 1), pending.hasLostEvents]).toEqual([false, true]);
  expect([isDueAfter(pending, 1), pending.hasLostEvents]).toEqual([true, false]);
});

test("while events keep getting lost, full crawls take at most a fifth of the time", () => {
  const pending = new PendingPaths();
  let crawls = 0;
  for (let second = 0; second < 400; second++) {
    pending.noteLostEvents();
    if (!isDueAfter(pending, 1000)) continue;
    crawls++;
    pending.charge(WHOLE_TREE, CRAWL_MS);
  }
  expect(crawls).toBeGreaterThanOrEqual(19);
  expect(crawls).toBeLessThanOrEqual(21);
});
