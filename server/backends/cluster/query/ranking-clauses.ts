// The signals of signals/weights.ts, as far as a cluster can tell them. It counts a term's occurrences only as a
// whole word or as a stem; any other match scores as if it occurred once in a file of average length.
import type { Need } from "../../../query/need";
import { CJK, WORD } from "../../../text/characters";
import { fold } from "../../../text/fold";
import { tokensOf } from "../../../text/tokens";
import type { RankingTerm } from "../../backend";
import { BM25, FILE_NAME, FIT, PROMINENCE } from "../../signals/weights";
import { wholeNameToken } from "../path-tokens";
import { LONGEST_WORD } from "../schema";
import { allOf, costOf, EVERYTHING, term, type Clause } from "./clause";
import { indexedStemOf } from "./need-clause";
import { cjkTermsOf, MOST_GRAMS, pieceClause } from "./text-clauses";

/** A query that adds to the score of the files that it matches. */
export type Scorer = Pick<Clause, "query" | "cost">;

export interface WeighedTerm extends RankingTerm {
  /** The files that hold the term. */
  clause: Clause;
  rarity: number;
}

/** What a term's frequency scores at most, where one use in a file of average length scores 1. */
export const SATURATED = 1 + BM25.saturation;
const MOST_COUNTED_WORDS = 8;

/** `bm25Scale` is what the engine multiplies BM25 by. The most telling terms get what `budget` pays for. */
export function scorersOf(terms: WeighedTerm[], bm25Scale: number, budget: number): Scorer[] {
  const ordered = terms.toSorted((left, right) => right.weight * right.rarity - left.weight * left.rarity);
  const scorers = [
    ...ordered.map((term) => frequencyScorer(term, bm25Scale)),
    ...ordered.flatMap((term) => [...prominenceScorers(term), ...nameScorers(term)]),
  ];
  let left = budget;
  return scorers.filter(({ cost }) => (left -= cost) >= 0);
}

function constant({ query, cost }: Clause, boost: number): Scorer {
  return { query: { constant_score: { filter: query, boost } }, cost };
}

function frequencyScorer({ need, clause, weight, rarity }: WeighedTerm, bm25Scale: number): Scorer {
  const bm25 = ({ query, cost }: Clause, share: number): Scorer => ({
    query: { bool: { must: query, boost: share * weight * (SATURATED / bm25Scale) } },
    cost,
  });
  const once = (matching: Clause, share: number): Scorer => constant(matching, share * weight * rarity);
  const within = (scorers: Scorer[]): Scorer => ({
    query: { bool: { filter: clause.query, should: scorers.map(({ query }) => query) } },
    cost: clause.cost + costOf(scorers),
  });

  const stem = need.kind === "stem" && indexedStemOf(need.word);
  if (stem) return bm25(term("stems", stem), 1);
  const words = wordsOf(need).slice(0, MOST_COUNTED_WORDS);
  const isOneWord = (need.kind === "text" || need.kind === "stem") && words[0] === fold(textOf(need));
  if (!isOneWord) {
    const counted = words.map((word) => bm25(term("words", word), 0.5 / words.length));
    return within([once(EVERYTHING, words.length > 0 ? 0.5 : 1), ...counted]);
  }

  const [word] = words;
  if (tokensOf(word)[0].class === CJK) return bm25(term("words", word), 1);
  // A better fit is also each of the worse ones, and adds the step up from them.
  const step = (better: number, worse: number): number => (better - worse) / FIT.whole;
  const part = indexedStemOf(word);
  // The engine scores a phrase by the sum of its grams' rarities.
  const grams = Math.min(word.length - 2, MOST_GRAMS);
  const inside = pieceClause("grams", word);
  return within([
    grams > 0 ? bm25(inside, step(FIT.middle, 0) / grams) : once(inside, step(FIT.middle, 0)),
    once(pieceClause("grams", word, { start: true }), step(FIT.start, FIT.middle)),
    ...(part ? [bm25(term("stems", part), step(FIT.part, FIT.start))] : []),
    bm25(term("words", word), step(FIT.whole, part ? FIT.part : FIT.start)),
  ]);
}

function textOf(need: Need): string {
  return need.kind === "stem" ? need.word : "text" in need ? need.text : "";
}

/** The terms of the `words` field that a need's texts would give if they stood alone. */
function wordsOf(need: Need): string[] {
  if (need.kind === "and" || need.kind === "or") return [...new Set(need.children.flatMap(wordsOf))];
  return tokensOf(fold(textOf(need))).flatMap((token) => {
    if (token.class === CJK) return cjkTermsOf(token.text);
    return token.class === WORD && token.text.length <= LONGEST_WORD ? [token.text] : [];
  });
}

function prominenceScorers({ need, weight, rarity }: WeighedTerm): Scorer[] {
  const stem = need.kind === "stem" && indexedStemOf(need.word);
  const words = stem ? [stem] : wordsOf(need).slice(0, MOST_COUNTED_WORDS);
  if (words.length === 0) return [];
  return [
    constant(allOf(words.map((word) => term("prominent", word))), weight * rarity * SATURATED * PROMINENCE),
  ];
}

/** Files whose name holds a text. */
export function nameClause(name: string): Clause {
  return pieceClause("nameGrams", fold(name));
}

function nameScorers({ name, weight, rarity }: WeighedTerm): Scorer[] {
  if (!name) return [];
  const worth = weight * rarity * SATURATED;
  const edges = { start: true, end: true };
  const fits = [
    constant(nameClause(name), worth * FILE_NAME.middle),
    constant(pieceClause("nameGrams", fold(name), edges), worth * FILE_NAME.part),
    constant(pieceClause("nameGrams", wholeNameToken(fold(name)), edges), worth * FILE_NAME.whole),
  ];
  return [{ query: { dis_max: { queries: fits.map(({ query }) => query) } }, cost: costOf(fits) }];
}
