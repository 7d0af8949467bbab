// How the editor, the command line and agents all read a hit's lines: which one to open, and what they stand under.
// A trail is the headings or definitions around a line, outermost first.
import type { HitLine, Preview } from "./search";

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

/** The whole preview, with an ellipsis at each end where the line was truncated. */
export function formatPreview({ text, cutBefore, cutAfter }: Preview): string {
  return (cutBefore ? "…" : "") + text + (cutAfter ? "…" : "");
}

/** Matching and context lines in file order, without duplicates where contexts overlap. */
export function mergeContextLines(lines: HitLine[]): { line: number; text: string; match?: HitLine }[] {
  const context = lines.flatMap(({ before = [], after = [] }) => [...before, ...after]);
  const matches = lines.map((match) => ({ line: match.line, text: formatPreview(match.preview), match }));
  const byNumber = new Map([...context, ...matches].map((entry) => [entry.line, entry]));
  return [...byNumber.values()].sort((a, b) => a.line - b.line);
}
