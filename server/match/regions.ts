// Applies `in:` within the walk. A stretch is a run of neighbouring regions that are all allowed, and a match counts if
// it lies in one. The outline is made only once a term has a match to judge.
import type { Document } from "../documents/document";
import { isProsePath } from "../documents/file-role";
import type { Region } from "../documents/outline/code-outline";
import { allowsRegion, type RegionLimit } from "../query/regions";
import { stepOver } from "./cursors";
import { type Extent, type Finder, FINDS_NOTHING, NO_MATCH } from "./finder";

/** A finder that sees the text only up to `end`. */
type ClippedFinder = (end: number) => Finder;

/** For any term but a regular expression. */
export function keepInRegions(find: Finder, document: Document, limit: RegionLimit): Finder {
  if (isProsePath(document.path)) return keepInProse(find, limit);
  const { units } = document;
  const stretches = new Stretches(document, limit);
  return (from, found) => {
    for (let at = from; at <= units.length && find(at, found);) {
      const { start, end } = stretches.findFrom(found.start);
      if (start === NO_MATCH) return false;
      if (start <= found.start && found.end <= end) return true;
      if (found.end > start && mayStraddle(document, limit, found)) return true;
      at = stepOver(units, found.start);
    }
    return false;
  };
}

/**
 * For a regular expression. Its greedy match may start before a stretch, or run past it, and so hide a match within
 * it. It is then tried again from the stretch's start, or on the text up to the stretch's end.
 */
export function clipToRegions(
  find: Finder,
  clip: ClippedFinder,
  document: Document,
  limit: RegionLimit,
): Finder {
  if (isProsePath(document.path)) return keepInProse(find, limit);
  const stretches = new Stretches(document, limit);
  // The last match that was not within a stretch. The stretches that it covers go straight to the clipped finder, or
  // `.+` would run to the end of a long line from each of them.
  const rejected = { start: 0, end: 0 };
  return (from, found) => {
    for (let at = from; at <= document.units.length;) {
      if (at < rejected.start || at >= rejected.end) {
        if (!find(at, found)) return false;
        const { start, end } = stretches.findFrom(found.start);
        if (start <= found.start && found.end <= end) return true;
        at = rejected.start = found.start;
        rejected.end = found.end;
      }
      const { start, end } = stretches.findFrom(at);
      if (start === NO_MATCH) return false;
      at = Math.max(at, start);
      if (end >= rejected.end && start > rejected.start) rejected.end = 0;
      else if (clip(end)(at, found) && found.start < end) return true;
      else at = end;
    }
    return false;
  };
}

/** Prose is neither code, comment nor string: `in:` never has it, and `-in:` never takes it away. */
function keepInProse(find: Finder, { included }: RegionLimit): Finder {
  return included.length === 0 ? find : FINDS_NOTHING;
}

/**
 * Whether a match counts although it leaves its stretch. White space belongs to either side, as between two line
 * comments. And code takes in the strings that were typed with it, as in `require("fs")`, unless they are excluded.
 */
function mayStraddle({ outline, units }: Document, limit: RegionLimit, match: Extent): boolean {
  let takesStrings = false;
  for (let at = match.start; at < match.end;) {
    const { kind, end } = outline.findRegion(at);
    const isBlank = units.slice(at, Math.min(end, match.end)).trim() === "";
    if (!isBlank && !allowsRegion(limit, kind) && !(takesStrings && kind === "string")) return false;
    takesStrings ||= !isBlank && kind === "code" && !limit.excluded.includes("string");
    at = end;
  }
  return true;
}

/** The stretches of one document. It keeps its last answer, since matches come in order and often share one. */
class Stretches {
  private readonly last = { from: NO_MATCH, start: 0, end: 0 };

  constructor(
    private readonly document: Document,
    private readonly limit: RegionLimit,
  ) {}

  /** What is left from `offset` on of the stretch that holds it, or else the next. After the last, both are NO_MATCH. */
  findFrom(offset: number): Extent {
    const { last } = this;
    if (last.from <= offset && offset < last.end) return last;
    const { length } = this.document.units;
    // An empty match at the very end belongs to the last region.
    last.from = Math.min(offset, length - 1);
    last.start = this.skipRegions(last.from, false);
    last.end = this.skipRegions(last.start, true);
    if (last.start === length || length === 0) last.start = last.end = NO_MATCH;
    return last;
  }

  /** The first offset from `offset` on that is not in regions that are allowed, or not in those that are not. */
  private skipRegions(offset: number, areAllowed: boolean): number {
    const { outline, units } = this.document;
    let at = Math.max(0, offset);
    for (let region: Region; at < units.length; at = region.end) {
      region = outline.findRegion(at);
      if (allowsRegion(this.limit, region.kind) !== areAllowed) break;
    }
    return at;
  }
}
