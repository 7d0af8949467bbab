// How the editor and the command line both read a hit's lines: which one to open, and what they stand under.
// A trail is the headings or definitions around a line, outermost first.
import type { HitLine } from "./search";

/** The first line stands in for a best line that is not among `lines`, as when the user has dismissed it. */
export function findBestLine<Line extends HitLine>(hit: {
  lines: Line[];
  bestLine?: number;
}): Line | undefined {
  return hit.lines.find(({ line }) => line === hit.bestLine) ?? hit.lines.at(0);
}

export function formatTrail(names: string[] = []): string {
  return names.join(" › ");
}

/**
 * Where a listing announces a trail: by line number, each trail that differs from the one before. It stands above its
 * line's context, so as not to cut that in two. An empty trail means that the lines from there on are under none.
 */
export function placeTrails(
  lines: HitLine[],
  getNames: (line: HitLine) => string[] | undefined,
): Map<number, string> {
  const trails = new Map<number, string>();
  let current = "";
  let firstUnlisted = 0;
  for (const match of lines) {
    const { line, before = [], after = [] } = match;
    const trail = formatTrail(getNames(match));
    const start = Math.min(line, Math.max(firstUnlisted, before.at(0)?.line ?? line));
    if (trail !== current) trails.set(start, trail);
    current = trail;
    firstUnlisted = (after.at(-1)?.line ?? line) + 1;
  }
  return trails;
}
