// The ranking signals of scoring/weights.ts in the query DSL, as far as a cluster can compute them. It has term
// frequencies only for whole words and stems; any other match scores as one occurrence in a file of average length.
import { sumBy } from "../../../platform/sum";
import type { IndexQuery } from "../../../query/index-query";
import { MAX_TF_SCORE } from "../../../scoring/bm25";
import {
  FILE_NAME,
  FIT,
  FOLDER,
  IK_WEIGHT,
  LOOSE_WORD,
  PROMINENCE,
  TIE_BREAKER,
  WHOLE_HEADING,
} from "../../../scoring/weights";
import { fold } from "../../../text/fold";
import { CJK, hasHan, tokenize, WORD } from "../../../text/tokens";
import type { RankingTerm } from "../../backend";
import { MAX_WORD_LENGTH } from "../schema";
import { markProminent, toWholeNameToken } from "../terms";
import { allOf, anyOf, totalCost, MATCH_ALL, term, type Clause } from "./clause";
import { toIndexedStem } from "./index-query-clause";
import { expandVariants, type Variants } from "./term-variants";
import { foldedTermClause, toCjkTerms, pieceClause } from "./text-clauses";

/** A query that adds to the score of the files that it matches. */
type Scorer = Pick<Clause, "query" | "cost">;

export interface WeightedTerm extends RankingTerm {
  /** Matches the files that contain the term. */
  clause: Clause;
  /** Boost times idf: the score of one occurrence in a file of average length. */
  termWeight: number;
}

/**
 * The engine's own score for one occurrence of an indexed term in a file of average length. A boost divides by it to
 * put Xun's term weight in its place.
 */
export type EngineWeight = (indexedTerm: Clause) => number;

const MAX_SCORED_WORDS = 8;
const MAX_SCORED_VARIANTS = 8;
const MAX_IK_QUERY_LENGTH = 100;

/** Builds as many scorers as fit in `budget`: term frequency first, then prominence and names, each by term weight. */
export function buildScorers(
  terms: WeightedTerm[],
  engineWeight: EngineWeight,
  variants: Variants,
  budget: number,
): Scorer[] {
  const ordered = terms.toSorted((left, right) => right.termWeight - left.termWeight);
  const scorers = [
    ...ordered.map((term) => frequencyScorer(term, engineWeight, variants)),
    ...ordered.flatMap((term) => [...prominenceScorers(term, variants), ...nameScorers(term, variants)]),
    ...listBonuses(ordered, variants).map(({ clause, terms, signal }) =>
      constantScore(clause, sumBy(terms, ({ termWeight }) => termWeight) * MAX_TF_SCORE * signal),
    ),
    ...ordered.flatMap((term) => folderScorers(term, variants)),
  ];
  let remaining = budget;
  return scorers.filter(({ cost }) => (remaining -= cost) >= 0);
}

/** Scores the `ik` field, if the text has Chinese. `ik_smart` cuts it into at most one term for each character. */
export function ikScorers(text: string): Scorer[] {
  const query = text.slice(0, MAX_IK_QUERY_LENGTH).toWellFormed();
  return hasHan(query) ? [{ query: { match: { ik: { query, boost: IK_WEIGHT } } }, cost: query.length }] : [];
}

/** The indexed words and stem whose term frequencies score an index query. */
export function scoredTermClauses(indexQuery: IndexQuery, variants: Variants): Clause[] {
  const { words, stem } = findIndexedTerms(indexQuery);
  return [...words.flatMap((word) => wordClauses(word, variants)), ...(stem ? [term("stems", stem)] : [])];
}

/** One for each variant of a word, since the engine weighs each by its own rarity. */
function wordClauses(word: string, variants: Variants): Clause[] {
  const { texts, isWhole } = expandVariants(word, variants, MAX_SCORED_VARIANTS);
  return (isWhole ? texts : [word]).map((text) => term("words", text));
}

/** Matches the files whose name contains a text. */
export function nameClause(name: string, variants: Variants): Clause {
  return pieceClause("nameGrams", fold(name), variants);
}

/** `single` is set if the index query is exactly one word or CJK term. */
function findIndexedTerms(indexQuery: IndexQuery): { words: string[]; stem?: string; single?: string } {
  const text = fold(getText(indexQuery));
  const stem = toIndexedStem(text);
  if (indexQuery.kind === "stem" && stem) return { words: [], stem };
  if (isSpellings(indexQuery)) return { words: extractWords(indexQuery) };
  const words = extractWords(indexQuery).slice(0, MAX_SCORED_WORDS);
  return words[0] === text ? { words, stem, single: text } : { words };
}

/** Whether a query has several spellings of one identifier, of which a file needs any. */
function isSpellings(indexQuery: IndexQuery): boolean {
  const isWord = (child: IndexQuery): boolean =>
    child.kind === "text" && extractWords(child).at(0) === fold(child.text);
  return indexQuery.kind === "or" && indexQuery.children.every(isWord);
}

function getText(indexQuery: IndexQuery): string {
  return indexQuery.kind === "stem" ? indexQuery.word : indexQuery.kind === "text" ? indexQuery.text : "";
}

/** The terms that an index query's texts would have in the `words` field if each stood alone. */
function extractWords(indexQuery: IndexQuery): string[] {
  if ("children" in indexQuery) return [...new Set(indexQuery.children.flatMap(extractWords))];
  return tokenize(fold(getText(indexQuery))).flatMap((token) => {
    if (token.class === CJK) return toCjkTerms(token.text);
    return token.class === WORD && token.text.length <= MAX_WORD_LENGTH ? [token.text] : [];
  });
}

function frequencyScorer(
  { indexQuery, clause, termWeight }: WeightedTerm,
  engineWeight: EngineWeight,
  variants: Variants,
): Scorer {
  const byFrequency = (indexedTerm: Clause, fit: number): Scorer =>
    boosted(indexedTerm, (termWeight * fit) / FIT.whole / engineWeight(indexedTerm));
  const byWord = (word: string, fit: number): Scorer =>
    disMax(wordClauses(word, variants).map((variant) => byFrequency(variant, fit)));
  const once = (matching: Clause, fit: number): Scorer =>
    constantScore(matching, (termWeight * fit) / FIT.whole);
  const { words, stem, single } = findIndexedTerms(indexQuery);

  if (isSpellings(indexQuery))
    return disMax([once(clause, FIT.part), ...words.map((word) => byWord(word, FIT.whole))]);
  if (words.length === 0) return stem ? byFrequency(term("stems", stem), FIT.whole) : once(clause, FIT.whole);
  if (single !== undefined && tokenize(single)[0].class === CJK) return byWord(single, FIT.whole);
  const fits = [
    sum(words.map((word) => byWord(word, FIT.whole / words.length))),
    once(MATCH_ALL, FIT.middle),
  ];
  if (single === undefined) return filtered(clause, disMax(fits));
  fits.push(once(pieceClause("grams", single, variants, { start: true }), FIT.start));
  if (stem) fits.push(byFrequency(term("stems", stem), FIT.part));
  // A half-typed word has the same fit in all its files, so the BM25 of its trigrams breaks the tie.
  return filtered(
    clause,
    sum([disMax(fits), boosted(pieceClause("grams", single, variants), termWeight * TIE_BREAKER)]),
  );
}

function prominenceScorers(
  { indexQuery, termWeight, isLooseWord }: WeightedTerm,
  variants: Variants,
): Scorer[] {
  const prominence = isLooseWord ? LOOSE_WORD.prominence : PROMINENCE;
  return prominentClauses(indexQuery, variants, (text) => text).map((clause) =>
    constantScore(clause, termWeight * MAX_TF_SCORE * prominence),
  );
}

/** Matches the files where a term is prominent, by its words as `mark` gives them. None if it has no words. */
function prominentClauses(
  indexQuery: IndexQuery,
  variants: Variants,
  mark: (text: string) => string,
): Clause[] {
  const { words, stem } = findIndexedTerms(indexQuery);
  const terms = (words.length === 0 && stem ? [stem] : words).map((text) =>
    foldedTermClause("prominent", mark(text), variants),
  );
  return terms.length === 0 ? [] : [isSpellings(indexQuery) ? anyOf(terms) : allOf(terms)];
}

/** DEFINED_NAME and WHOLE_HEADING: the files that earn each, and the terms by whose weights. */
export function listBonuses<Term extends RankingTerm>(
  ranking: Term[],
  variants: Variants,
): { clause: Clause; terms: Term[]; signal: number }[] {
  const findMarked = ({ indexQuery }: Term, isInHeading: boolean): Clause[] =>
    prominentClauses(indexQuery, variants, (text) => markProminent(text, isInHeading));
  const words = ranking.filter(({ isHeadingWord }) => isHeadingWord);
  const inHeadings = words.flatMap((word) => findMarked(word, true));
  return [
    ...ranking.flatMap((symbol) => {
      const { definitionBonus: signal } = symbol;
      return signal === undefined
        ? []
        : findMarked(symbol, false).map((clause) => ({ clause, terms: [symbol], signal }));
    }),
    ...(inHeadings.length > 0 ? [{ clause: allOf(inHeadings), terms: words, signal: WHOLE_HEADING }] : []),
  ];
}

/** Paths are not indexed by their words, so a term counts only as all of a folder's name. */
function folderScorers({ name, termWeight }: WeightedTerm, variants: Variants): Scorer[] {
  return name
    ? [
        constantScore(
          pieceClause("pathGrams", `/${fold(name)}/`, variants),
          termWeight * MAX_TF_SCORE * FOLDER,
        ),
      ]
    : [];
}

function nameScorers({ name, termWeight }: WeightedTerm, variants: Variants): Scorer[] {
  if (!name) return [];
  const token = (text: string): Clause =>
    pieceClause("nameGrams", text, variants, { start: true, end: true });
  return [
    disMax([
      constantScore(nameClause(name, variants), termWeight * MAX_TF_SCORE * FILE_NAME.middle),
      constantScore(token(fold(name)), termWeight * MAX_TF_SCORE * FILE_NAME.part),
      constantScore(token(toWholeNameToken(fold(name))), termWeight * MAX_TF_SCORE * FILE_NAME.whole),
    ]),
  ];
}

function constantScore({ query, cost }: Clause, boost: number): Scorer {
  return { query: { constant_score: { filter: query, boost } }, cost };
}

function boosted({ query, cost }: Clause, boost: number): Scorer {
  return { query: { bool: { must: query, boost } }, cost };
}

function filtered(clause: Clause, scorer: Scorer): Scorer {
  return { query: { bool: { filter: clause.query, must: scorer.query } }, cost: totalCost([clause, scorer]) };
}

function sum(scorers: Scorer[]): Scorer {
  return { query: { bool: { should: scorers.map(({ query }) => query) } }, cost: totalCost(scorers) };
}

function disMax(scorers: Scorer[]): Scorer {
  if (scorers.length === 1) return scorers[0];
  return { query: { dis_max: { queries: scorers.map(({ query }) => query) } }, cost: totalCost(scorers) };
}
