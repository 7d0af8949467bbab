import { LIMITS } from "../../../shared/limits";
import type { CpuClock } from "./cpu-clock";
import type { Job, JobResult } from "./jobs";
import { type Matcher, compileMatcher } from "./matcher";

// The CPU budget is a token bucket: each scanned character refills it, up to the limit. So a well-behaved regex can
// scan any amount of text, but cannot save up time for a later runaway. During a scan, its timeout is the budget plus
// an advance on the refill.
const REFILL_MS_PER_CHARACTER = 0.001;
const ADVANCE_MS_PER_CHARACTER = 0.0001;
/** Reading the CPU clock costs more than scanning a small file, so the budget is updated only this often. */
const BUDGET_UPDATE_INTERVAL_MS = 50;

const LINE_END = /\r\n?|\n/g;

/** Calls `announce` with each scan's timeout before it starts. Only another thread can enforce the timeout. */
export function runJob(job: Job, clock: CpuClock, announce: (timeoutMs: number) => void): JobResult {
  const matchers = job.patterns.map(compileMatcher);
  const offsets: number[] = [];
  const ends: number[] = [];
  const captures = new Map<number, string[]>();
  // Captures get a larger advance: they cost ten times as much, and are requested only for a text already scanned in
  // full.
  const advancePerCharacter = job.wantsCaptures ? REFILL_MS_PER_CHARACTER : ADVANCE_MS_PER_CHARACTER;
  let { budgetMs } = job;
  let refillMs = 0;
  const updateBudget = (): void => {
    budgetMs = Math.min(LIMITS.regexMilliseconds, budgetMs + refillMs - clock.lap());
    refillMs = 0;
  };
  for (const text of job.texts) {
    for (const matcher of matchers) {
      announce(budgetMs + text.length * advancePerCharacter);
      scan(matcher, text, (match) => {
        offsets.push(match.index, match.index + match[0].length);
        if (job.wantsCaptures)
          captures.set(
            match.index,
            match.slice(1).map((group?: string) => group ?? ""),
          );
      });
      ends.push(offsets.length);
      refillMs += (text.length + 100) * REFILL_MS_PER_CHARACTER;
      if (clock.elapsed > BUDGET_UPDATE_INTERVAL_MS) updateBudget();
      if (budgetMs < 0) return { offsets: new Int32Array(), ends, captures, budgetMs };
    }
  }
  updateBudget();
  return { offsets: Int32Array.from(offsets), ends, captures, budgetMs };
}

/** An empty match is reported only if it is the first match on its line: it marks the line but highlights nothing. */
function scan(matcher: Matcher, text: string, onMatch: (match: RegExpExecArray) => void): void {
  let matchedLineEnd = 0;
  let previousEnd = -1;
  let from = 0;
  for (let count = 0; count < LIMITS.matchesPerFile;) {
    const match = matcher(text, from);
    if (!match) return;
    const at = match.index;
    from = at + match[0].length;
    if (from > at) previousEnd = from - 1;
    else {
      from += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
      if (previousEnd >= matchedLineEnd) matchedLineEnd = findNextLineStart(text, previousEnd);
      const isAfterLastLine = at === text.length && /^[\r\n]?$/.test(text.slice(-1));
      if (at < matchedLineEnd || isAfterLastLine) continue;
      previousEnd = at;
    }
    onMatch(match);
    count++;
  }
}

function findNextLineStart(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : Infinity;
}
