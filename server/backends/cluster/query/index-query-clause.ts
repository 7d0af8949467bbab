import type { IndexQuery } from "../../../query/index-query";
import { fold } from "../../../text/fold";
import { stemWord } from "../../../text/identifiers";
import { isStemmable } from "../schema";
import {
  allWithinBudget,
  MATCH_ALL_INEXACT,
  anyOf,
  MATCH_ALL,
  inexact,
  not,
  term,
  type Clause,
} from "./clause";
import { filterClause } from "./filter-clause";
import { hanClause } from "./han-clause";
import type { Variants } from "./term-variants";
import { textClause, typoClause } from "./text-clauses";

// Elasticsearch limits boolean queries to a depth of 20. The enclosing query and the leaves take a few levels.
const MAX_DEPTH = 10;

/**
 * Translates `indexQuery` into at most `budget` clauses. Parts that do not fit are dropped, which only adds matches.
 */
export function indexQueryClause(
  indexQuery: IndexQuery,
  variants: Variants,
  budget: number,
  depth = 0,
): Clause {
  if (budget < 1 || depth > MAX_DEPTH) return MATCH_ALL_INEXACT;
  const clause = translate(indexQuery, variants, budget, depth);
  return clause.cost <= budget ? clause : MATCH_ALL_INEXACT;
}

function translate(indexQuery: IndexQuery, variants: Variants, budget: number, depth: number): Clause {
  switch (indexQuery.kind) {
    case "everything":
      return MATCH_ALL;
    case "text":
      return textClause(indexQuery, variants, budget);
    case "han":
      return hanClause(indexQuery.choices, variants, budget);
    case "typo":
      return typoClause(indexQuery.text, indexQuery.edits, variants);
    case "stem": {
      const stem = toIndexedStem(indexQuery.word);
      return inexact(
        stem ? term("stems", stem) : textClause({ kind: "text", text: indexQuery.word }, variants, budget),
      );
    }
    case "filter":
      return filterClause(indexQuery.filter, variants);
    case "not":
      return not(indexQueryClause(indexQuery.child, variants, budget - 1, depth + 1));
    case "and":
      return allWithinBudget(translateChildren(indexQuery.children, variants, budget, depth), budget);
    case "or":
      return anyOf(translateChildren(indexQuery.children, variants, budget, depth));
  }
}

export function toIndexedStem(word: string): string | undefined {
  const folded = fold(word);
  return isStemmable(folded) ? stemWord(folded) : undefined;
}

/** Gives each child an equal share of the budget that the earlier children have left. */
function translateChildren(
  children: IndexQuery[],
  variants: Variants,
  budget: number,
  depth: number,
): Clause[] {
  let remaining = budget;
  return children.map((child, position) => {
    const clause = indexQueryClause(
      child,
      variants,
      Math.max(1, remaining / (children.length - position)),
      depth + 1,
    );
    remaining -= clause.cost;
    return clause;
  });
}
