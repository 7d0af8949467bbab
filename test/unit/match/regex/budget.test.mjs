import { expect, test } from "vitest";
import { RegexBudget } from "../../../../server/match/regex/budget";
import { LIMITS } from "../../../../shared/limits";

test("scanning refills the budget, but never beyond the limit", () => {
  const budget = new RegexBudget({ lap: () => 10 }, () => {});
  budget.start(1);
  budget.addFile(5_000_000);
  expect(budget.update()).toBe(LIMITS.regexMilliseconds);
});

test("the thread's work between scans is not charged", () => {
  const budget = new RegexBudget({ lap: () => 60_000 }, () => {});
  budget.start(1000);
  expect(budget.update()).toBe(1000);
});

test("a scan's timeout is announced while it runs, and only then", () => {
  const announced = [];
  const budget = new RegexBudget({ lap: () => 0 }, (timeoutMs) =>
    announced.push(Math.floor(timeoutMs / 100)),
  );
  budget.start(700);
  expect(budget.scan(/b/g, "abb", 2).index).toBe(2);
  expect(announced).toEqual([7, 0]);
});
