import type { Facets, FacetValue } from "../../../shared/search";
import type { Tally } from "../../backends/backend";
import { compareTexts } from "../../backends/order";
import { AGES } from "../../query/ages";
import { quoteFilter } from "../../query/quote";

/** Each value with the filter that narrows a search to it. Ages go from new to old, all else by falling count. */
export function facetsOf(tally: Tally): Facets {
  return {
    language: valuesOf(tally.language, "lang"),
    folder: valuesOf(tally.folder, "folder"),
    age: AGES.map(({ value }, row) => ({
      value,
      count: tally.age.get(value) ?? 0,
      filter: ageFilter(row),
    })).filter(({ count }) => count > 0),
    repo: valuesOf(tally.repo, "repo"),
  };
}

function valuesOf(counts: Map<string, number>, field: "lang" | "folder" | "repo"): FacetValue[] {
  return Array.from(counts, ([value, count]) => ({ value, count, filter: quoteFilter(field, value) }))
    .filter(({ count }) => count > 0)
    .sort((left, right) => right.count - left.count || compareTexts(left.value, right.value));
}

function ageFilter(row: number): string {
  const days = (index: number): string => `${AGES[index].milliseconds / AGES[0].milliseconds}d`;
  if (row === 0) return `modified:<${days(row)}`;
  return row === AGES.length - 1 ? `modified:>=${days(row - 1)}` : `modified:${days(row - 1)}..${days(row)}`;
}
