// Decides between a page, which shows a reader the best hits, and a listing, which gives what ripgrep would: every exact
// hit and nothing else.
import type { OutputFlags } from "../output-flags";

export interface ListingFormat {
  /** "rawPaths" ends each path with a NUL and leaves it unescaped, as `xargs -0` needs. */
  kind: "paths" | "nullPaths" | "rawPaths" | "counts" | "vimgrep" | "lines";
  /** Where a file's path stands: before each line, above them all, or nowhere. */
  path: "prefix" | "heading" | "none";
  /** An empty line parts two files. */
  isGrouped: boolean;
  hasLineNumbers: boolean;
  /** A row for each match, with its column. */
  hasColumns: boolean;
  onlyMatching: boolean;
  maxCount: number;
  before: number;
  after: number;
}

/** -A and -B each take the place of -C on their side, wherever they stand. */
export function resolveContext(flags: OutputFlags): Pick<ListingFormat, "before" | "after"> {
  const { context = 0, beforeContext = context, afterContext = context } = flags;
  return { before: beforeContext, after: afterContext };
}

export function hasOneSidedContext({ beforeContext, afterContext }: OutputFlags): boolean {
  return (beforeContext ?? afterContext) !== undefined;
}

/** Undefined for a page. `fileCount` is the number of paths named, if none of them is a folder. */
export function chooseListing(flags: OutputFlags, isTTY: boolean, fileCount = 0): ListingFormat | undefined {
  const { onlyMatching = false, maxCount = Infinity, vimgrep = false } = flags;
  const { withFilename = vimgrep || fileCount !== 1, heading = isTTY && !vimgrep } = flags;
  // On a pipe, a number goes with a path, as on a page. Bare lines and matches are most often sorted or counted next.
  const { lineNumber = isTTY || vimgrep || (withFilename && !onlyMatching) } = flags;
  // --vimgrep has no context for -C alone.
  const context = resolveContext(vimgrep && !hasOneSidedContext(flags) ? { ...flags, context: 0 } : flags);
  const format: Omit<ListingFormat, "kind"> = {
    path: !withFilename ? "none" : heading ? "heading" : "prefix",
    isGrouped: heading,
    hasLineNumbers: lineNumber,
    hasColumns: vimgrep,
    onlyMatching,
    maxCount,
    ...context,
  };
  if (flags.filesWithMatches)
    return { ...format, kind: !flags.null ? "paths" : isTTY ? "nullPaths" : "rawPaths" };
  if (flags.count) return { ...format, kind: "counts" };
  if (vimgrep) return { ...format, kind: isPlainVimgrep(format) ? "vimgrep" : "lines" };
  if ([flags.json, flags.html, flags.explain, flags.facets].includes(true)) return undefined;
  // On a terminal, -n, -H and --heading ask for what a page has anyway. On a pipe, they are how a program calls grep.
  const layout = [flags.lineNumber, flags.withFilename, flags.heading];
  const setsLayout = layout.includes(false) || (!isTTY && layout.includes(true));
  const isListing = setsLayout || onlyMatching || maxCount < Infinity || fileCount > 0;
  return isListing ? { ...format, kind: "lines" } : undefined;
}

/** What stands between the output of two files. */
export function getFileSeparator({ kind, isGrouped, before, after }: ListingFormat): string {
  if (kind !== "lines") return "";
  return isGrouped ? "\n" : before + after > 0 ? "--\n" : "";
}

function isPlainVimgrep(format: Omit<ListingFormat, "kind">): boolean {
  const { path, hasLineNumbers, onlyMatching, maxCount, before, after } = format;
  return (
    path === "prefix" && hasLineNumbers && !onlyMatching && maxCount === Infinity && before + after === 0
  );
}
