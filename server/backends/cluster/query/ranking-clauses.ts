// The signals of scoring/weights.ts, as far as a cluster can tell them. It counts a term's uses only as a whole word
// or as a stem; any other match scores as if it occurred once in a file of average length.
import type { IndexQuery } from "../../../query/index-query";
import { MAX_TF_SCORE } from "../../../scoring/bm25";
import { FILE_NAME, FIT, PROMINENCE, TIE_BREAKER } from "../../../scoring/weights";
import { CJK, WORD } from "../../../text/characters";
import { fold } from "../../../text/fold";
import { tokenize } from "../../../text/tokens";
import type { RankingTerm } from "../../backend";
import { wholeNameToken } from "../path-tokens";
import { LONGEST_WORD } from "../schema";
import { allOf, costOf, EVERYTHING, term, type Clause } from "./clause";
import { indexedStemOf } from "./index-query-clause";
import { cjkTermsOf, pieceClause } from "./text-clauses";

/** A query that adds to the score of the files that it matches. */
type Scorer = Pick<Clause, "query" | "cost">;

export interface WeighedTerm extends RankingTerm {
  /** The files that hold the term. */
  clause: Clause;
  /** Its weight times its rarity: what one use in a file of average length scores. */
  worth: number;
}

/** What the engine scores for one use of a counted term in a file of average length. */
export type EngineWorth = (counted: Clause) => number;

const MOST_COUNTED_WORDS = 8;

/** The most telling terms get what `budget` pays for. */
export function scorersOf(terms: WeighedTerm[], engineWorth: EngineWorth, budget: number): Scorer[] {
  const ordered = terms.toSorted((left, right) => right.worth - left.worth);
  const scorers = [
    ...ordered.map((term) => usesScorer(term, engineWorth)),
    ...ordered.flatMap((term) => [...prominenceScorers(term), ...nameScorers(term)]),
  ];
  let left = budget;
  return scorers.filter(({ cost }) => (left -= cost) >= 0);
}

/** The indexed terms whose uses are counted for a need. */
export function countedFor(indexQuery: IndexQuery): Clause[] {
  const { words, stem } = lookupsOf(indexQuery);
  return [...words.map((word) => term("words", word)), ...(stem ? [term("stems", stem)] : [])];
}

/** Files whose name holds a text. */
export function nameClause(name: string): Clause {
  return pieceClause("nameGrams", fold(name));
}

/** `single` is set for a need that is one word or CJK term, and nothing else. */
function lookupsOf(indexQuery: IndexQuery): { words: string[]; stem?: string; single?: string } {
  const text = fold(textOf(indexQuery));
  const stem = indexedStemOf(text);
  if (indexQuery.kind === "stem" && stem) return { words: [], stem };
  const words = wordsOf(indexQuery).slice(0, MOST_COUNTED_WORDS);
  return words[0] === text ? { words, stem, single: text } : { words };
}

function textOf(indexQuery: IndexQuery): string {
  return indexQuery.kind === "stem" ? indexQuery.word : indexQuery.kind === "text" ? indexQuery.text : "";
}

/** The terms of the `words` field that a need's texts would give if they stood alone. */
function wordsOf(indexQuery: IndexQuery): string[] {
  if ("children" in indexQuery) return [...new Set(indexQuery.children.flatMap(wordsOf))];
  return tokenize(fold(textOf(indexQuery))).flatMap((token) => {
    if (token.class === CJK) return cjkTermsOf(token.text);
    return token.class === WORD && token.text.length <= LONGEST_WORD ? [token.text] : [];
  });
}

function usesScorer({ indexQuery, clause, worth }: WeighedTerm, engineWorth: EngineWorth): Scorer {
  const uses = (counted: Clause, fit: number): Scorer =>
    boosted(counted, (worth * fit) / FIT.whole / engineWorth(counted));
  const once = (matching: Clause, fit: number): Scorer => constant(matching, (worth * fit) / FIT.whole);
  const { words, stem, single } = lookupsOf(indexQuery);

  if (words.length === 0) return stem ? uses(term("stems", stem), FIT.whole) : once(clause, FIT.whole);
  if (single !== undefined && tokenize(single)[0].class === CJK)
    return uses(term("words", single), FIT.whole);
  const fits = [
    sum(words.map((word) => uses(term("words", word), FIT.whole / words.length))),
    once(EVERYTHING, FIT.middle),
  ];
  if (single === undefined) return within(clause, best(fits));
  fits.push(once(pieceClause("grams", single, { start: true }), FIT.start));
  if (stem) fits.push(uses(term("stems", stem), FIT.part));
  // While a word is half typed, all its files fit alike. Their grams' BM25 then gives them an order.
  return within(clause, sum([best(fits), boosted(pieceClause("grams", single), worth * TIE_BREAKER)]));
}

function prominenceScorers({ indexQuery, worth }: WeighedTerm): Scorer[] {
  const { words, stem } = lookupsOf(indexQuery);
  const terms = (words.length === 0 && stem ? [stem] : words).map((word) => term("prominent", word));
  return terms.length === 0 ? [] : [constant(allOf(terms), worth * MAX_TF_SCORE * PROMINENCE)];
}

function nameScorers({ name, worth }: WeighedTerm): Scorer[] {
  if (!name) return [];
  const token = (text: string): Clause => pieceClause("nameGrams", text, { start: true, end: true });
  return [
    best([
      constant(nameClause(name), worth * MAX_TF_SCORE * FILE_NAME.middle),
      constant(token(fold(name)), worth * MAX_TF_SCORE * FILE_NAME.part),
      constant(token(wholeNameToken(fold(name))), worth * MAX_TF_SCORE * FILE_NAME.whole),
    ]),
  ];
}

function constant({ query, cost }: Clause, boost: number): Scorer {
  return { query: { constant_score: { filter: query, boost } }, cost };
}

function boosted({ query, cost }: Clause, boost: number): Scorer {
  return { query: { bool: { must: query, boost } }, cost };
}

function within(clause: Clause, scorer: Scorer): Scorer {
  return { query: { bool: { filter: clause.query, must: scorer.query } }, cost: costOf([clause, scorer]) };
}

function sum(scorers: Scorer[]): Scorer {
  return { query: { bool: { should: scorers.map(({ query }) => query) } }, cost: costOf(scorers) };
}

function best(scorers: Scorer[]): Scorer {
  return { query: { dis_max: { queries: scorers.map(({ query }) => query) } }, cost: costOf(scorers) };
}
