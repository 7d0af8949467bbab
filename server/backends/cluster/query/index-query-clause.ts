import type { IndexQuery } from "../../../query/index-query";
import { fold } from "../../../text/fold";
import { stemWord } from "../../../text/words";
import { isStemmable } from "../schema";
import { allAffordable, ANYTHING, anyOf, EVERYTHING, loosened, not, term, type Clause } from "./clause";
import { filterClause } from "./filter-clause";
import { hanClause } from "./han-clause";
import { textClause, typoClause } from "./text-clauses";

// Elasticsearch allows boolean queries 20 deep, and a few levels go to what surrounds a need and to its leaves.
const DEEPEST = 10;

/** Selects every file that meets `indexQuery`, with at most `budget` clauses: what does not fit is not asked for. */
export function needClause(indexQuery: IndexQuery, budget: number, depth = 0): Clause {
  if (budget < 1 || depth > DEEPEST) return ANYTHING;
  const clause = translate(indexQuery, budget, depth);
  return clause.cost <= budget ? clause : ANYTHING;
}

function translate(indexQuery: IndexQuery, budget: number, depth: number): Clause {
  switch (indexQuery.kind) {
    case "everything":
      return EVERYTHING;
    case "text":
      return textClause(indexQuery, budget);
    case "han":
      return hanClause(indexQuery.choices, budget);
    case "typo":
      return typoClause(indexQuery.text, indexQuery.edits);
    case "stem": {
      const stem = indexedStemOf(indexQuery.word);
      return loosened(
        stem ? term("stems", stem) : textClause({ kind: "text", text: indexQuery.word }, budget),
      );
    }
    case "filter":
      return filterClause(indexQuery.filter);
    case "not":
      return not(needClause(indexQuery.child, budget - 1, depth + 1));
    case "and":
      return allAffordable(share(indexQuery.children, budget, depth), budget);
    case "or":
      return anyOf(share(indexQuery.children, budget, depth));
  }
}

export function indexedStemOf(word: string): string | undefined {
  const folded = fold(word);
  return isStemmable(folded) ? stemWord(folded) : undefined;
}

/** Gives each child an equal share of what those before it have left. */
function share(children: IndexQuery[], budget: number, depth: number): Clause[] {
  let left = budget;
  return children.map((child, position) => {
    const clause = needClause(child, Math.max(1, left / (children.length - position)), depth + 1);
    left -= clause.cost;
    return clause;
  });
}
