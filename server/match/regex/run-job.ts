import { LIMITS } from "../../../shared/limits";
import type { Job, Outcome } from "./jobs";
import { type Matcher, matcherOf } from "./matcher";
import type { WorkClock } from "./work-clock";

// Work is paid from a credit that each scanned character tops up, never beyond the limit. So an honest scan may take
// as long as there is text, and saves up nothing for a runaway later on. Both are milliseconds per character.
const EARNED = 0.001;
const LENT_DURING_SCAN = 0.0001;
/** Reading the clock costs more than scanning a small file, so the credit is settled only this often. */
const SETTLE_MILLISECONDS = 50;

const LINE_END = /\r\n?|\n/g;

/** `announce` is told, before each scan, how much work it may take. Only another thread can enforce that. */
export function runJob(job: Job, clock: WorkClock, announce: (allowance: number) => void): Outcome {
  const matchers = job.patterns.map(matcherOf);
  const offsets: number[] = [];
  const ends: number[] = [];
  const captures = new Map<number, string[]>();
  // Captures cost ten times as much as matches, and are asked for only of a text that has been scanned to its end.
  const lent = job.wantsCaptures ? EARNED : LENT_DURING_SCAN;
  let { credit } = job;
  let earned = 0;
  const settle = (): void => {
    credit = Math.min(LIMITS.regexMilliseconds, credit + earned - clock.lap());
    earned = 0;
  };
  for (const text of job.texts) {
    for (const matcher of matchers) {
      announce(credit + text.length * lent);
      scan(matcher, text, (match) => {
        offsets.push(match.index, match.index + match[0].length);
        if (job.wantsCaptures)
          captures.set(
            match.index,
            match.slice(1).map((group?: string) => group ?? ""),
          );
      });
      ends.push(offsets.length);
      earned += (text.length + 100) * EARNED;
      if (clock.elapsed > SETTLE_MILLISECONDS) settle();
      if (credit < 0) return { offsets: new Int32Array(), ends, captures, credit };
    }
  }
  settle();
  return { offsets: Int32Array.from(offsets), ends, captures, credit };
}

/** An empty match counts only as the first on its line: it says that the line matches, and marks nothing. */
function scan(matcher: Matcher, text: string, found: (match: RegExpExecArray) => void): void {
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
      if (previousEnd >= matchedLineEnd) matchedLineEnd = nextLineStart(text, previousEnd);
      const isAfterLastLine = at === text.length && /^[\r\n]?$/.test(text.slice(-1));
      if (at < matchedLineEnd || isAfterLastLine) continue;
      previousEnd = at;
    }
    found(match);
    count++;
  }
}

function nextLineStart(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : Infinity;
}
