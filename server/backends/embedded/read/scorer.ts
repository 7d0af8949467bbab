import type { ScorePart } from "../../../../shared/search";
import { idf, MAX_TF_SCORE, saturateTf } from "../../../scoring/bm25";
import { FILE_NAME, FIT, MIN_SCORE, PROMINENCE } from "../../../scoring/weights";
import { fold } from "../../../text/fold";
import type { RankingTerm } from "../../backend";
import { getBestFit, getProminentFit, getWeightedTf, type PostingList } from "./posting-list";
import type { QueryEvaluator } from "./query-evaluator";
import type { Snapshot } from "./snapshot";

const PROMINENCE_PER_SQUARE = PROMINENCE / FIT.whole ** 2;

/** With fewer candidates than this share of all documents, checking their names is faster than scanning every name. */
const NAME_SCAN_THRESHOLD = 1 / 32;

const FIT_NAMES: Record<number, string> = {
  [FIT.whole]: "a whole word",
  [FIT.relatedPart]: "a part of a word",
  [FIT.part]: "a part of a word",
  [FIT.start]: "the start of a word",
  [FIT.middle]: "the middle of a word",
};

interface ScoredTerm {
  label: string;
  postings: PostingList;
  /** boost * idf * (k1 + 1). */
  termWeight: number;
  /** The documents whose file name matches the term, ascending, and the weight of each match. */
  nameDocIds: number[];
  nameWeights: number[];
}

/** Scores documents from the index alone. scoring/weights.ts gives the formula. */
export class Scorer {
  private readonly terms: ScoredTerm[];

  constructor(
    private readonly snapshot: Snapshot,
    evaluator: QueryEvaluator,
    ranking: RankingTerm[],
    /** The only doc ids that will be scored, if they are known. */
    among?: Int32Array,
  ) {
    this.terms = ranking.flatMap(({ indexQuery, weight: boost, name, label }) => {
      const postings = evaluator.postings(indexQuery);
      if (!postings) return [];
      const term: ScoredTerm = {
        label,
        postings,
        termWeight: boost * idf(postings.length, snapshot.docCount) * MAX_TF_SCORE,
        nameDocIds: [],
        nameWeights: [],
      };
      if (name !== undefined) this.matchFileNames(fold(name), term, among);
      return [term];
    });
  }

  /** For each term, the documents where it matches the whole file name or a whole part of it. */
  fileNameMatches(): Int32Array[] {
    return this.terms.map(({ nameDocIds, nameWeights }) =>
      Int32Array.from(nameDocIds.filter((_, at) => nameWeights[at] > FILE_NAME.middle)),
    );
  }

  /** The score of each of `docIds`, which must be ascending. */
  score(docIds: Int32Array): Float64Array {
    const { snapshot, terms } = this;
    if (terms.length === 1 && terms[0].postings.docIds === docIds) return this.scoreSingleTerm(terms[0]);
    const { scratch: slots, weights } = snapshot;
    const scores = new Float64Array(docIds.length).fill(terms.length > 0 ? MIN_SCORE : 1);
    for (let slot = 0; slot < docIds.length; slot++) slots[docIds[slot]] = slot + 1;
    for (const term of terms) this.addScores(term, scores);
    for (let slot = 0; slot < docIds.length; slot++) {
      scores[slot] *= weights[docIds[slot]];
      slots[docIds[slot]] = 0;
    }
    return scores;
  }

  hasProminentTerm(docId: number): boolean {
    return this.terms.some(({ postings }) => getProminentFit(postings.findStats(docId)) > 0);
  }

  explain(docId: number): ScorePart[] {
    const parts: ScorePart[] =
      this.terms.length > 0 ? [] : [{ name: "no term to rank by", operation: "add", value: 1 }];
    const add = (name: string, value: number): unknown =>
      value > 0 && parts.push({ name, operation: "add", value });
    for (const { label, postings, termWeight, nameDocIds, nameWeights } of this.terms) {
      const stats = postings.findStats(docId);
      if (stats !== 0) {
        add(
          `${label}: BM25, as ${FIT_NAMES[getBestFit(stats)]}`,
          termWeight * tfScore(stats, this.snapshot.lengthNorms[docId]),
        );
        add(`${label}: in a heading or definition`, termWeight * prominenceScore(stats));
      }
      add(`${label}: in the file's name`, termWeight * (nameWeights[nameDocIds.indexOf(docId)] ?? 0));
    }
    const weight = this.snapshot.weights[docId];
    if (weight < 1)
      parts.push({ name: "generated, minified or vendored", operation: "multiply", value: weight });
    return parts;
  }

  /** A one-pass version of `score` for a single term: a common word matches tens of thousands of documents. */
  private scoreSingleTerm({ postings, termWeight, nameDocIds, nameWeights }: ScoredTerm): Float64Array {
    const { lengthNorms, weights } = this.snapshot;
    const { docIds, stats } = postings;
    const scores = new Float64Array(docIds.length);
    for (let at = 0, named = 0; at < docIds.length; at++) {
      const docId = docIds[at];
      let score =
        MIN_SCORE + termWeight * (tfScore(stats[at], lengthNorms[docId]) + prominenceScore(stats[at]));
      for (; named < nameDocIds.length && nameDocIds[named] <= docId; named++)
        if (nameDocIds[named] === docId) score += termWeight * nameWeights[named];
      scores[at] = score * weights[docId];
    }
    return scores;
  }

  private addScores(
    { postings, termWeight, nameDocIds, nameWeights }: ScoredTerm,
    scores: Float64Array,
  ): void {
    const { scratch: slots, lengthNorms } = this.snapshot;
    const { docIds, stats } = postings;
    for (let at = 0; at < docIds.length; at++) {
      const slot = slots[docIds[at]];
      if (slot !== 0)
        scores[slot - 1] +=
          termWeight * (tfScore(stats[at], lengthNorms[docIds[at]]) + prominenceScore(stats[at]));
    }
    for (let at = 0; at < nameDocIds.length; at++) {
      const slot = slots[nameDocIds[at]];
      if (slot !== 0) scores[slot - 1] += termWeight * nameWeights[at];
    }
  }

  private matchFileNames(text: string, { nameDocIds, nameWeights }: ScoredTerm, among?: Int32Array): void {
    const { snapshot } = this;
    const matchName = (docId: number): void => {
      const { names, docBase } = snapshot.leaf(docId);
      const weight = snapshot.weights[docId] > 0 ? names().matchWeight(docId - docBase, text) : 0;
      if (weight === 0) return;
      nameDocIds.push(docId);
      nameWeights.push(weight);
    };
    if (among && among.length < NAME_SCAN_THRESHOLD * snapshot.maxDoc) among.forEach(matchName);
    else
      for (const { names, docBase } of snapshot.leaves)
        names().find(text, (localDocId) => matchName(docBase + localDocId));
  }
}

function tfScore(stats: number, norm: number): number {
  return saturateTf(getWeightedTf(stats), getBestFit(stats), norm);
}

/** The fit is squared, because a definition of spin_lock says little about "lock". */
function prominenceScore(stats: number): number {
  const fit = getProminentFit(stats);
  return fit * fit * PROMINENCE_PER_SQUARE;
}
