// Translates a Selection into the parts of a search request: the filter, the scored query and the sort.
import type { SortOrder } from "../../../../shared/search";
import type { IndexQuery } from "../../../query/index-query";
import { MIN_SCORE } from "../../../scoring/weights";
import type { FileSelection, Selection } from "../../backend";
import { allOf, MATCH_ALL_INEXACT, anyOf, anyTerm, term, totalCost, inexact, type Clause } from "./clause";
import { indexQueryClause } from "./index-query-clause";
import { nameClause, buildScorers, ikScorers, type EngineWeight, type WeightedTerm } from "./ranking-clauses";
import type { Variants } from "./term-variants";

// Budgets within the engines' limit of 1,024 clauses. Ranking gets what the filter leaves.
const MAX_CLAUSES = 1000;
const MAX_INDEX_QUERY_CLAUSES = 450;
const MAX_BY_NAME_CLAUSES = 100;
export const MAX_TERM_CLAUSES = 64;

/** Matches the files that contain one ranking term. */
export function termClause(indexQuery: IndexQuery, variants: Variants): Clause {
  return indexQueryClause(indexQuery, variants, MAX_TERM_CLAUSES);
}

/** Matches the files to propose, by text or by name. */
export function selectionClause({ indexQuery, byName, ranking }: Selection, variants: Variants): Clause {
  const byText = indexQueryClause(indexQuery, variants, MAX_INDEX_QUERY_CLAUSES);
  const names = [...new Set(ranking.map(({ name }) => name ?? ""))]
    .filter(Boolean)
    .map((name) => nameClause(name, variants));
  if (!byName || names.length === 0) return byText;
  const named = totalCost(names) > MAX_BY_NAME_CLAUSES ? MATCH_ALL_INEXACT : anyOf(names);
  return inexact(anyOf([byText, allOf([named, indexQueryClause(byName, variants, MAX_BY_NAME_CLAUSES)])]));
}

export function selectedFilesClause({ pathsByRepoKey }: FileSelection): Clause {
  return anyOf(
    Array.from(pathsByRepoKey, ([repoKey, paths]) =>
      allOf([term("repoKey", repoKey), anyTerm("path", [...paths])]),
    ),
  );
}

export function buildScoredQuery(
  files: Clause,
  { terms, ikText = "" }: { terms: WeightedTerm[]; ikText?: string },
  engineWeight: EngineWeight,
  variants: Variants,
): object {
  if (terms.length === 0) return { constant_score: { filter: files.query } };
  const ik = ikScorers(ikText);
  const own = buildScorers(terms, engineWeight, variants, MAX_CLAUSES - files.cost - totalCost(ik));
  const should = [...own, ...ik].map(({ query }) => query);
  const must = { constant_score: { filter: files.query, boost: MIN_SCORE } };
  return { function_score: { query: { bool: { must, should } }, field_value_factor: { field: "weight" } } };
}

/** The order of query/order.ts. Path and repository identify a file, so `search_after` can resume at any hit. */
export function buildSort(sort: SortOrder): object[] {
  if (sort === "relevance") return [{ _score: "desc" }, ...buildSort("path")];
  const [field, order] = sort.startsWith("-") ? [sort.slice(1), "desc"] : [sort, "asc"];
  return field === "path" ? [{ path: order }, { repo: order }] : [{ [field]: order }, ...buildSort("path")];
}
