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

/** Each finder's last answer is kept, or one that matches seldom would scan far ahead at every call. */
export function findEarliest(finders: Finder[]): Finder {
  const answers = finders.map((find) => ({ find, from: NO_MATCH, start: 0, end: 0 }));
  return (from, found) => {
    found.start = NO_MATCH;
    for (const answer of answers) {
      if (from < answer.from || from > answer.start) {
        answer.from = from;
        if (!answer.find(from, answer)) answer.start = NO_MATCH;
      }
      if (answer.start >= found.start) continue;
      found.start = answer.start;
      found.end = answer.end;
    }
    return found.start !== NO_MATCH;
  };
}

/**
 * Adds the matches in a document's reading to those in its text as written. One that would cut a written match in two
 * is passed over, so that every character which matches as written stays marked.
 */
export function addHiddenMatches(findWritten: Finder, findRead: Finder, onHidden: () => void): Finder {
  const [nextWritten, nextRead] = [findEarliest([findWritten]), findEarliest([findRead])];
  const written = { start: 0, end: 0 };
  return (from, found) => {
    const hasWritten = nextWritten(from, written);
    for (let at = from; nextRead(at, found) && found.start < written.start; at = found.start + 1) {
      if (found.end > written.start && found.end < written.end) continue;
      onHidden();
      return true;
    }
    found.start = written.start;
    found.end = written.end;
    return hasWritten;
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
