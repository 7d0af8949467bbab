// Facets: files counted by language, top folder, age and repository, and the filter that narrows to each value.
import type { FacetName, Facets, FacetValue } from "../../shared/search";
import { detectLanguage } from "../documents/languages";
import type { FileMetadata } from "./filters";
import { escapeGlob } from "./globs";
import { compareStrings } from "./order";

/** Files per value. `age` has the values of AGE_BUCKETS; `folder` has "" for the files at the top. */
export type FacetCounts = Record<FacetName, Map<string, number>>;

const DAY = 86_400_000;

/** The age facet. A file belongs to the first row that it is younger than. */
export const AGE_BUCKETS = [
  { value: "day", milliseconds: DAY },
  { value: "week", milliseconds: 7 * DAY },
  { value: "month", milliseconds: 30 * DAY },
  { value: "year", milliseconds: 365 * DAY },
  { value: "older", milliseconds: Infinity },
] as const;

/** A filter in query syntax. For "folder", the value is a top folder's name, or "" for the files beside those. */
export function formatFacetFilter(field: "folder" | "lang" | "repo", value: string): string {
  if (field !== "folder") return `${field}:${quoteValue(value.replaceAll("\\", "\\\\"))}`;
  return value === "" ? "path:/*" : `path:${quoteValue(`/${escapeGlob(value)}/**`)}`;
}

function quoteValue(value: string): string {
  return /^[\p{L}\p{N}_/*.+#-]+$/u.test(value) ? value : `"${value.replaceAll('"', '\\"')}"`;
}

/** Computes facet counts from file metadata, with no help from an index. */
export function countFacets(files: Iterable<FileMetadata>): FacetCounts {
  const facets: FacetCounts = { language: new Map(), folder: new Map(), age: new Map(), repo: new Map() };
  const count = (counts: Map<string, number>, value: string): unknown =>
    counts.set(value, (counts.get(value) ?? 0) + 1);
  const now = Date.now();
  for (const { path, repo, modified } of files) {
    count(facets.language, detectLanguage(path));
    count(facets.folder, path.slice(0, Math.max(0, path.indexOf("/"))));
    count(facets.age, AGE_BUCKETS.find((age) => now - modified < age.milliseconds)?.value ?? "older");
    count(facets.repo, repo);
  }
  return facets;
}

/** Each value with the filter that narrows a search to it. Ages go from new to old, all else by falling count. */
export function buildFacets(counts: FacetCounts): Facets {
  return {
    language: sortValues(counts.language, "lang"),
    folder: sortValues(counts.folder, "folder"),
    age: AGE_BUCKETS.map(({ value }, row) => ({
      value,
      count: counts.age.get(value) ?? 0,
      filter: formatAgeFilter(row),
    })).filter(({ count }) => count > 0),
    repo: sortValues(counts.repo, "repo"),
  };
}

function sortValues(counts: Map<string, number>, field: "lang" | "folder" | "repo"): FacetValue[] {
  return Array.from(counts, ([value, count]) => ({ value, count, filter: formatFacetFilter(field, value) }))
    .filter(({ count }) => count > 0)
    .sort((left, right) => right.count - left.count || compareStrings(left.value, right.value));
}

function formatAgeFilter(row: number): string {
  const days = (index: number): string => `${AGE_BUCKETS[index].milliseconds / AGE_BUCKETS[0].milliseconds}d`;
  if (row === 0) return `modified:<${days(row)}`;
  return row === AGE_BUCKETS.length - 1
    ? `modified:>=${days(row - 1)}`
    : `modified:${days(row - 1)}..${days(row)}`;
}
