import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Agenda, EVERYTHING } from "../../../server/workspace/agenda.ts";

const CRAWL_MS = 4000;

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance", "setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

function isDueAfter(agenda, milliseconds) {
  vi.advanceTimersByTime(milliseconds);
  return agenda.take().has(EVERYTHING);
}

test("after a loss the tree waits no longer than a crawl takes, however much it has cost", () => {
  const agenda = new Agenda();
  for (let crawl = 0; crawl < 3; crawl++) agenda.charge(EVERYTHING, CRAWL_MS);
  agenda.addLoss();
  expect([isDueAfter(agenda, CRAWL_MS - 1), agenda.hasLoss]).toEqual([false, true]);
  expect([isDueAfter(agenda, 1), agenda.hasLoss]).toEqual([true, false]);
});

test("losses that go on get crawls, but no more than a fifth of the time", () => {
  const agenda = new Agenda();
  let crawls = 0;
  for (let second = 0; second < 400; second++) {
    agenda.addLoss();
    if (!isDueAfter(agenda, 1000)) continue;
    crawls++;
    agenda.charge(EVERYTHING, CRAWL_MS);
  }
  expect(crawls).toBeGreaterThanOrEqual(19);
  expect(crawls).toBeLessThanOrEqual(21);
});
