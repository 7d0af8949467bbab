import type { Field } from "../schema";

/** A piece of the engines' query DSL that selects every file that meets some need. */
export interface Clause {
  query: object;
  /** It selects no other file. */
  exact: boolean;
  /** What it uses of the 1,024 clauses that the engines allow a query. */
  cost: number;
}

export const EVERYTHING: Clause = { query: { match_all: {} }, exact: true, cost: 1 };

/** What is left of a need that the cluster cannot be asked about. */
export const ANYTHING: Clause = { ...EVERYTHING, exact: false };

const MOST_TERMS = 65_536;
// Lucene turns a set of up to so many terms into one clause for each.
const INLINED_TERMS = 16;

export function leaf(query: object): Clause {
  return { query, exact: true, cost: 1 };
}

export function term(field: Field, value: string): Clause {
  return leaf({ term: { [field]: value } });
}

export function anyTerm(field: Field, values: string[]): Clause {
  if (values.length > MOST_TERMS) {
    return anyOf([anyTerm(field, values.slice(0, MOST_TERMS)), anyTerm(field, values.slice(MOST_TERMS))]);
  }
  return { ...leaf({ terms: { [field]: values } }), cost: values.length > INLINED_TERMS ? 1 : values.length };
}

export function loosened(clause: Clause): Clause {
  return { ...clause, exact: false };
}

export function costOf(clauses: { cost: number }[]): number {
  return clauses.reduce((sum, { cost }) => sum + cost, 0);
}

export function allOf(clauses: Clause[]): Clause {
  const exact = clauses.every((clause) => clause.exact);
  const telling = clauses.filter(({ query }) => query !== EVERYTHING.query);
  if (telling.length <= 1) return { ...(telling.at(0) ?? EVERYTHING), exact };
  return { query: { bool: { filter: telling.map(({ query }) => query) } }, exact, cost: costOf(telling) };
}

export function anyOf(clauses: Clause[]): Clause {
  if (clauses.length === 0) return leaf({ match_none: {} });
  if (clauses.length === 1) return clauses[0];
  return (
    clauses.find(({ query }) => query === EVERYTHING.query) ?? {
      query: { bool: { should: clauses.map(({ query }) => query), minimum_should_match: 1 } },
      exact: clauses.every((clause) => clause.exact),
      cost: costOf(clauses),
    }
  );
}

/** Only files that are certain to meet a need can be left out for it. */
export function not(clause: Clause): Clause {
  return clause.exact
    ? { query: { bool: { must_not: clause.query } }, exact: true, cost: clause.cost + 1 }
    : ANYTHING;
}

/** As many of the clauses as `budget` pays for, all of which must hold. */
export function allAffordable(clauses: Clause[], budget: number): Clause {
  let left = budget;
  return allOf(
    clauses.map((clause) => {
      if (clause.cost > left) return ANYTHING;
      left -= clause.cost;
      return clause;
    }),
  );
}
