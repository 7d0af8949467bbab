// What a results document has under its header: notes on the results, then the files and their lines.

import { l10n } from "vscode";
import type { Hit, Range } from "../../shared/search";
import { type HitTarget, toTarget } from "../editors/open-hit";
import { formatDisplayPath, formatFileCount, formatLineCount, LOCAL_WORDING } from "../search/labels";
import { isLoose } from "../search/fetching";
import { buildListing, EDITOR_NUMBER_WIDTH, type Listing, restoreIndent, toSingleLine } from "./listing";
import type { WrittenRow } from "./row-matching";

/** VS Code does not colour a document of over 20 MB, and does not let extensions see one of over 50 MB. */
const MAX_LENGTH = 18_000_000;
/** Allows for a row's line number, and for the definitions above it. */
const ROW_OVERHEAD = 20;

export interface FoundHits {
  hits: Hit[];
  /** More files match. */
  isTruncated: boolean;
  complete: boolean;
  notices?: string[];
}

export interface LinkedRow extends WrittenRow {
  target: HitTarget;
  isPath: boolean;
  highlights: Range[];
  labelLength: number;
}

interface Body {
  text: string;
  rows: LinkedRow[];
}

/** Beside exact hits, the only related ones listed are other spellings of the query. Similar files have a `title`. */
export function buildBody(found: FoundHits, title?: string): Body {
  const isFocused = title === undefined && found.hits.some(({ kind }) => kind === "exact");
  const wanted = found.hits.filter((hit) => !isFocused || !isLoose(hit));
  const hits = takeFitting(wanted.map((hit) => ({ ...hit, lines: hit.lines.map(restoreIndent) })));
  const exact = hits.filter(({ kind }) => kind === "exact");
  const related = hits.filter(({ kind }) => kind === "related");
  const lineCount = exact.reduce((sum, hit) => sum + hit.lineCount, 0);
  const none = related.length > 0 ? l10n.t("No exact matches") : l10n.t("No results");
  const count = exact.length > 0 ? `${formatFileCount(exact.length)} · ${formatLineCount(lineCount)}` : none;
  const notes = [
    title === undefined ? count : `${title} · ${formatFileCount(hits.length)}`,
    ...listShortfalls({ ...found, hits, isTruncated: found.isTruncated || hits.length < wanted.length }),
  ];
  const listings =
    title === undefined && related.length > 0
      ? [list(exact, notes), list(related, [l10n.t("related")])]
      : [list(hits, notes)];
  return { text: listings.map(({ text }) => text).join("\n\n"), rows: listings.flatMap(toLinkedRows) };
}

/** Sentences on what the hits leave out. */
export function listShortfalls({ hits, isTruncated, complete, notices = [] }: FoundHits): string[] {
  return [
    ...(isTruncated ? [l10n.t("Only the first {0} are listed.", formatFileCount(hits.length))] : []),
    ...(complete ? [] : [l10n.t("These results are incomplete.")]),
    ...notices,
  ];
}

export function formatNote(note: string): string {
  return `// ${note}`;
}

/** A path must not be taken for a field of the header, or for a line. */
export function formatPathRow(hit: Hit): string {
  return toSingleLine(formatDisplayPath(hit)).replace(/^(?=[#\s])/, "./");
}

function list(hits: Hit[], notes: string[]): Listing {
  return buildListing(hits, formatPathRow, {
    header: notes.map(formatNote),
    topLevel: l10n.t("(top level)"),
    numberWidth: EDITOR_NUMBER_WIDTH,
    wording: LOCAL_WORDING,
  });
}

function toLinkedRows({ text, entries }: Listing): LinkedRow[] {
  const rows = text.split("\n");
  return entries.map(({ row, hit, source, highlights, labelLength }) => ({
    text: rows[row],
    file: hit.uri,
    target: toTarget(hit, source),
    isPath: !source,
    highlights,
    labelLength,
  }));
}

function takeFitting(hits: Hit[]): Hit[] {
  let length = 0;
  const end = hits.findIndex((hit) => (length += measureLength(hit)) > MAX_LENGTH);
  return end < 0 ? hits : hits.slice(0, Math.max(1, end));
}

function measureLength({ lines }: Hit): number {
  const rows = lines.flatMap(({ line, preview, before = [], after = [] }) => [
    { line, text: preview.text },
    ...before,
    ...after,
  ]);
  const lengths = new Map(rows.map(({ line, text }) => [line, text.length + ROW_OVERHEAD]));
  return [...lengths.values()].reduce((sum, length) => sum + length, 0);
}
