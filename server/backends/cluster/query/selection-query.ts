import type { SortOrder } from "../../../../shared/search";
import type { IndexQuery } from "../../../query/index-query";
import { MIN_SCORE } from "../../../scoring/weights";
import type { Selection } from "../../backend";
import { allOf, ANYTHING, anyOf, costOf, loosened, type Clause } from "./clause";
import { needClause } from "./index-query-clause";
import { nameClause, scorersOf, type EngineWorth, type WeighedTerm } from "./ranking-clauses";

// Shares of the engines' 1,024 clauses. Ranking gets what the others leave.
const CLAUSES = 1000;
const NEED_CLAUSES = 450;
const BY_NAME_CLAUSES = 100;
const TERM_CLAUSES = 64;

/** The files that hold one ranking term. */
export function termClause(indexQuery: IndexQuery): Clause {
  return needClause(indexQuery, TERM_CLAUSES);
}

/** The files to propose. */
export function selectionClause({ indexQuery, byName, ranking }: Selection): Clause {
  const byText = needClause(indexQuery, NEED_CLAUSES);
  const names = [...new Set(ranking.map(({ name }) => name ?? ""))].filter(Boolean).map(nameClause);
  if (!byName || names.length === 0) return byText;
  const named = costOf(names) > BY_NAME_CLAUSES ? ANYTHING : anyOf(names);
  return loosened(anyOf([byText, allOf([named, needClause(byName, BY_NAME_CLAUSES)])]));
}

export function scoredQuery(files: Clause, terms: WeighedTerm[], engineWorth: EngineWorth): object {
  if (terms.length === 0) return { constant_score: { filter: files.query } };
  const should = scorersOf(terms, engineWorth, CLAUSES - files.cost).map(({ query }) => query);
  const must = { constant_score: { filter: files.query, boost: MIN_SCORE } };
  return { function_score: { query: { bool: { must, should } }, field_value_factor: { field: "weight" } } };
}

/** As order.ts has it. The last two keys tell any two files apart, so a search can go on after any hit. */
export function sortOf(sort: SortOrder): object[] {
  if (sort === "relevance") return [{ _score: "desc" }, ...sortOf("path")];
  const [field, order] = sort.startsWith("-") ? [sort.slice(1), "desc"] : [sort, "asc"];
  return field === "path" ? [{ path: order }, { repo: order }] : [{ [field]: order }, ...sortOf("path")];
}
