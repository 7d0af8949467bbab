// A finder is the one thing that every kind of term provides: the next match from a given offset. It keeps no list, so
// a filter such as whole word can reject a match and ask again from within it.
import type { Range } from "../../shared/search";
import type { MatchOptions } from "./options";
import type { View, ViewedText } from "./views";

/** Offsets in a text, in UTF-16 units, end excluded. */
export interface Extent {
  start: number;
  end: number;
}

/** Writes the first match that starts at or after `from` to `found`. Returns false if there is none. */
export type Finder = (from: number, found: Extent) => boolean;

/** A term's finder for one view, in that view's offsets. */
export type Scan = (view: View) => Finder;

export const FINDS_NOTHING: Finder = () => false;

/** The offset of a match that there is not. It lies past any text, and V8 still holds it as a small integer. */
export const NO_MATCH = 2 ** 30 - 1;

/** Runs each scan over each view. Of matches that start together, that of the earlier view and scan is taken. */
export function findInViews(text: ViewedText, scans: Scan[], options: MatchOptions): Finder {
  const views = text.getViews(options);
  if (views.length === 1 && scans.length === 1) return findInView(scans[0], views[0]);
  return findEarliest(views.flatMap((view) => scans.map((scan) => findInView(scan, view))));
}

function findInView(scan: Scan, view: View): Finder {
  return view.isMapped ? mapToSource(scan(view), view) : scan(view);
}

export function mapToSource(find: Finder, view: Pick<View, "fromSource" | "toSource">): Finder {
  return (from, found) => {
    if (!find(view.fromSource(from), found)) return false;
    found.start = view.toSource(found.start, "start");
    found.end = view.toSource(found.end, "end");
    return true;
  };
}

/**
 * Each finder's last answer is kept, or one that matches seldom would scan far ahead at every call. `onMatch` is told
 * whose match was taken.
 */
export function findEarliest(finders: Finder[], onMatch?: (finder: Finder) => void): Finder {
  const answers = finders.map((find) => ({ find, from: NO_MATCH, start: 0, end: 0 }));
  return (from, found) => {
    let earliest: Finder | undefined;
    found.start = NO_MATCH;
    for (const answer of answers) {
      if (from < answer.from || from > answer.start) {
        answer.from = from;
        if (!answer.find(from, answer)) answer.start = NO_MATCH;
      }
      if (answer.start >= found.start) continue;
      found.start = answer.start;
      found.end = answer.end;
      earliest = answer.find;
    }
    if (earliest) onMatch?.(earliest);
    return earliest !== undefined;
  };
}

/** For a scan that is simpler as a generator. It is started anew unless it is asked to go on from its last match. */
export function resumeScan(scan: (from: number) => Iterator<Range>): Finder {
  let running: Iterator<Range> | undefined;
  let lastEnd = -1;
  return (from, found) => {
    if (!running || from !== lastEnd) running = scan(from);
    const next = running.next();
    lastEnd = next.done ? -1 : next.value[1];
    if (!next.done) [found.start, found.end] = next.value;
    return !next.done;
  };
}
