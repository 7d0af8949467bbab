import type { Field } from "../schema";

/** A piece of the engines' query DSL that matches at least every file that some index query matches. */
export interface Clause {
  query: object;
  /** True if it matches no other file. */
  exact: boolean;
  /** How many it takes of the 1,024 clauses that the engines allow in a query. */
  cost: number;
}

export const MATCH_ALL: Clause = { query: { match_all: {} }, exact: true, cost: 1 };

/** The fallback for an index query that cannot be translated: it matches every file, and is not exact. */
export const MATCH_ALL_INEXACT: Clause = { ...MATCH_ALL, exact: false };

const MAX_TERMS = 65_536;
// Lucene rewrites a set of up to this many terms into one clause per term.
const MAX_INLINED_TERMS = 16;

export function leaf(query: object): Clause {
  return { query, exact: true, cost: 1 };
}

export function term(field: Field, value: string): Clause {
  return leaf({ term: { [field]: value } });
}

export function exists(field: Field): Clause {
  return leaf({ exists: { field } });
}

export function anyTerm(field: Field, values: string[]): Clause {
  if (values.length > MAX_TERMS) {
    return anyOf([anyTerm(field, values.slice(0, MAX_TERMS)), anyTerm(field, values.slice(MAX_TERMS))]);
  }
  return {
    ...leaf({ terms: { [field]: values } }),
    cost: values.length > MAX_INLINED_TERMS ? 1 : values.length,
  };
}

/** The same clause, marked as possibly matching too many files. */
export function inexact(clause: Clause): Clause {
  return { ...clause, exact: false };
}

export function totalCost(clauses: { cost: number }[]): number {
  return clauses.reduce((sum, { cost }) => sum + cost, 0);
}

export function allOf(clauses: Clause[]): Clause {
  const exact = clauses.every((clause) => clause.exact);
  const restrictive = clauses.filter(({ query }) => query !== MATCH_ALL.query);
  if (restrictive.length <= 1) return { ...(restrictive.at(0) ?? MATCH_ALL), exact };
  return {
    query: { bool: { filter: restrictive.map(({ query }) => query) } },
    exact,
    cost: totalCost(restrictive),
  };
}

export function anyOf(clauses: Clause[]): Clause {
  if (clauses.length === 0) return leaf({ match_none: {} });
  if (clauses.length === 1) return clauses[0];
  return (
    clauses.find(({ query }) => query === MATCH_ALL.query) ?? {
      query: { bool: { should: clauses.map(({ query }) => query), minimum_should_match: 1 } },
      exact: clauses.every((clause) => clause.exact),
      cost: totalCost(clauses),
    }
  );
}

/** Only an exact clause can be negated: negating an inexact one would drop files that match. */
export function not(clause: Clause): Clause {
  return clause.exact
    ? { query: { bool: { must_not: clause.query } }, exact: true, cost: clause.cost + 1 }
    : MATCH_ALL_INEXACT;
}

/** Like `allOf`, but drops the clauses whose cost does not fit in `budget`. */
export function allWithinBudget(clauses: Clause[], budget: number): Clause {
  let remaining = budget;
  return allOf(
    clauses.map((clause) => {
      if (clause.cost > remaining) return MATCH_ALL_INEXACT;
      remaining -= clause.cost;
      return clause;
    }),
  );
}
