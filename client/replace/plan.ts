// Turns the results into edits. Each file is searched once more for that, since the tree may hold only some matches.

import type { CancellationToken } from "vscode";
import type { FileEdit } from "../../shared/edits";
import { LIMITS } from "../../shared/limits";
import type { Hit, HitLine, Match } from "../../shared/search";
import { findMarkedLine, groupByText, listLines, markLine } from "../search/dismissals";
import type { Page } from "../search/fetching";
import type { HitPart, ResultsModel } from "../search/results";
import type { Rewriter } from "./match-text";

const ALL_MATCHES: Page = { limit: LIMITS.pageFiles, matches: true, related: false, sort: "path" };

interface Found {
  /** Each with the matches to replace. */
  hits: Hit[];
  /** False if the search could not see every file. */
  complete: boolean;
}

export interface FilePlan {
  hit: Hit;
  rewrites: { match: Match; text: string }[];
}

/** The matches of all exact hits, but for those that were dismissed. */
export async function findAllMatches(results: ResultsModel, cancellation: CancellationToken): Promise<Found> {
  const all = await fetchMatches(results, { maxLines: 0 }, cancellation);
  const files = results.dismissals.listPartlyDismissed();
  const withLines = files.length > 0 ? (await fetchWithLines(results, files)).hits : [];
  const isPartlyDismissed = new Set(files);
  const hits = [...all.hits.filter(({ uri }) => !isPartlyDismissed.has(uri)), ...withLines];
  return { hits: results.dismissals.apply(hits), complete: all.complete };
}

/**
 * The matches under a row. Those that the row does not show as they are now are left out, and their files are listed
 * in `changed`.
 */
export async function findMatchesIn(
  results: ResultsModel,
  parts: HitPart[],
): Promise<{ hits: Hit[]; changed: string[] }> {
  const shown = parts.flatMap(({ uri, lines }) => {
    const whole = results.findWholeHit(uri);
    return whole?.kind === "exact"
      ? [{ whole, lines: lines ?? results.findHit(uri)?.lines ?? [], isAll: !lines }]
      : [];
  });
  const files = shown.map(({ whole }) => whole.uri);
  const fresh = new Map((await fetchWithLines(results, files)).hits.map((hit) => [hit.uri, hit]));
  const changed: string[] = [];
  const hits = shown.flatMap(({ whole, lines, isAll }) => {
    const hit = fresh.get(whole.uri);
    if (hit && isAll && whole.lines.length < whole.lineCount) return results.dismissals.apply([hit]);
    const found = hit ? findSameLines(whole, lines, hit) : [];
    if (found.length < lines.length) changed.push(whole.uri);
    const numbers = new Set(found.map(({ line }) => line));
    const isWanted = (match: Match): boolean =>
      listLines(match)[isAll ? "every" : "some"]((line) => numbers.has(line));
    return hit ? [{ ...hit, matches: hit.matches?.filter(isWanted) }] : [];
  });
  return { hits, changed };
}

/** The matches of a hit that can be rewritten, each with its new text. */
export function planFile(hit: Hit, rewriter: Rewriter): FilePlan {
  const rewrites = (hit.matches ?? []).flatMap((match) => {
    const text = rewriter.getWrittenText(match);
    return text === undefined ? [] : { match, text };
  });
  return { hit, rewrites };
}

/** The edits of the matches that `isWanted` takes, for the files that have any. */
export function toEdits(plans: FilePlan[], isWanted: (match: Match) => boolean): FileEdit[] {
  return plans.flatMap(({ hit: { uri, encoding, checksum = "" }, rewrites }) => {
    const edits = rewrites
      .filter(({ match }) => isWanted(match))
      .map(({ match: { start, end }, text }) => ({ start, end, text }));
    return edits.length > 0 ? { uri, encoding, checksum, edits } : [];
  });
}

function findSameLines(shown: Hit, lines: HitLine[], fresh: Hit): HitLine[] {
  const [before, now] = [groupByText(shown.lines), groupByText(fresh.lines)];
  return lines.flatMap((line) => {
    const { text } = line.preview;
    return findMarkedLine(now.get(text) ?? [], markLine(before.get(text) ?? [], line)) ?? [];
  });
}

function fetchWithLines(results: ResultsModel, files: string[]): Promise<Found> {
  return fetchMatches(results, { files, maxLines: LIMITS.linesPerFile });
}

async function fetchMatches(
  { source }: ResultsModel,
  page: Page,
  cancellation?: CancellationToken,
): Promise<Found> {
  const hits: Hit[] = [];
  const collect = (hit: Hit): boolean => {
    const start = hit.continued && hits.pop();
    const matches = start ? (start.matches ?? []).concat(hit.matches ?? []) : hit.matches;
    return hits.push(start ? { ...start, lines: start.lines.concat(hit.lines), matches } : hit) > 0;
  };
  const result = await source.all?.stream({ ...ALL_MATCHES, ...page }, collect, cancellation);
  return { hits, complete: result?.complete === true && hits.length < LIMITS.pageFiles };
}
