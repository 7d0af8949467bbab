import type { Facets, FacetValue } from "../../../shared/search";
import type { FacetCounts } from "../../backends/backend";
import { compareStrings } from "../../backends/order";
import { AGE_BUCKETS } from "../../query/ages";
import { formatFacetFilter } from "../../query/quote";

/** Each value with the filter that narrows a search to it. Ages go from new to old, all else by falling count. */
export function facetsOf(counts: FacetCounts): Facets {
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
