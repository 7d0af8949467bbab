// Proximity matching: phrases with slop, and the minimal windows that ranking also uses.
import type { Range } from "../../shared/search";
import type { CodeUnits } from "../kernels/code-units";
import { CJK, charClass, WORD } from "../text/tokens";
import { type Cursor, mergeMatches, skipTo, TermMatches } from "./cursors";
import { type Finder, NO_MATCH } from "./finder";
import { findRunEnd, segmentWords } from "./word-boundaries";

const MAX_CJK_WORD_LENGTH = 12;

/** From the first match of a window to its last. */
interface Window {
  firstStart: number;
  firstEnd: number;
  lastStart: number;
  lastEnd: number;
}

/** Yields each minimal window of matches that has every term as often as `required` says, by its index. */
export function* findWindows(cursor: Cursor, required: ReadonlyMap<number, number>): Generator<Window> {
  /** Each term's latest matches, as many as are required of it, oldest first. */
  const latest = new Map(
    Array.from(required.keys(), (term) => [term, [] as { order: number; range: Range }[]]),
  );
  const lists = [...latest.values()];
  let missing = [...required.values()].reduce((sum, count) => sum + count, 0);
  for (let order = 0, reported = -1; cursor.start !== NO_MATCH; cursor.advance(), order++) {
    const own = latest.get(cursor.term) ?? [];
    if (own.push({ order, range: [cursor.start, cursor.end] }) > (required.get(cursor.term) ?? 0))
      own.shift();
    else missing--;
    if (missing > 0) continue;
    const [first] = lists.reduce((earliest, list) => (list[0].order < earliest[0].order ? list : earliest));
    if (first.order === reported) continue;
    reported = first.order;
    yield {
      firstStart: first.range[0],
      firstEnd: first.range[1],
      lastStart: cursor.start,
      lastEnd: cursor.end,
    };
  }
}

/**
 * Finds a phrase's words where they occur together, in any order, with at most `slop` other words among them. The
 * phrase has each word as often as `required` says.
 */
export function findNear(
  units: CodeUnits,
  words: (() => Finder)[],
  required: number[],
  slop: number,
): Finder {
  const all = mergeMatches(words.map((open, word) => new TermMatches(word, units, open)));
  const maxWords = slop + required.reduce((sum, count) => sum + count, 0) - 2;
  function* scan(): Generator<Range, undefined> {
    const behind = all.walk();
    for (const { firstStart, firstEnd, lastStart } of findWindows(all.walk(), new Map(required.entries()))) {
      if (countWords(units, firstEnd, lastStart, maxWords) > maxWords) continue;
      for (skipTo(behind, firstStart); behind.start <= lastStart; behind.advance())
        yield [behind.start, behind.end];
    }
  }
  // A window may begin before `from`, so the scan always runs from the text's start, and anew to go back.
  let running = scan();
  let lastFrom = 0;
  let current: Range | undefined = [-1, -1];
  return (from, found) => {
    if (from < lastFrom) [running, current] = [scan(), [-1, -1]];
    lastFrom = from;
    while (current && current[0] < from) current = running.next().value;
    if (current) [found.start, found.end] = current;
    return current !== undefined;
  };
}

/** Counts the words that lie entirely between two offsets. Stops once the count exceeds `maxWords`. */
function countWords(units: CodeUnits, from: number, to: number, maxWords: number): number {
  let count = 0;
  for (let at = from; at < to && count <= maxWords;) {
    const kind = charClass(units.codePointAt(at) ?? 0);
    const limit = kind === CJK ? Math.min(to, at + MAX_CJK_WORD_LENGTH * (maxWords + 1)) : to + 1;
    const end = Math.max(
      at + 1,
      findRunEnd(units, at, (codePoint) => charClass(codePoint) === kind, limit),
    );
    if (kind === CJK) count += Array.from(segmentWords(units.slice(at, end))).length;
    else if (kind === WORD && at > from && end <= to) count++;
    at = end;
  }
  return count;
}
