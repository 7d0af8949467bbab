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
  // Each term has a ring of slots for its latest matches, as many as are required of it. So the slots hold the
  // window that ends at the current match, and it is minimal unless it starts where the last one did.
  const rings: { next: number; first: number; count: number }[] = [];
  let size = 0;
  for (const [term, count] of required) {
    rings[term] = { next: 0, first: size, count };
    size += count;
  }
  const [orders, starts, ends] = [0, 0, 0].map(() => new Array<number>(size).fill(-1));
  for (let order = 0, oldest = 0; cursor.start !== NO_MATCH; cursor.advance(), order++) {
    const ring = rings[cursor.term];
    const slot = ring.first + ring.next;
    ring.next = (ring.next + 1) % ring.count;
    orders[slot] = order;
    starts[slot] = cursor.start;
    ends[slot] = cursor.end;
    if (slot !== oldest) continue;
    for (let other = 0; other < size; other++) if (orders[other] < orders[oldest]) oldest = other;
    if (orders[oldest] >= 0)
      yield {
        firstStart: starts[oldest],
        firstEnd: ends[oldest],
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
      skipTo(behind, firstStart);
      for (; behind.start <= lastStart; behind.advance()) yield [behind.start, behind.end];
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
