// Scores documents from the index alone. scoring/weights.ts gives the formula.
import type { ScorePart } from "../../../../shared/search";
import {
  type DocSet,
  findEntryValue,
  FIT_RANK,
  type List,
  NAME_RANK,
  unpackStats,
} from "../../../kernels/lookup";
import { findPartitionPoint } from "../../../platform/partition-point";
import { B, idf, MAX_TF_SCORE, rescaleNorm, saturateTf } from "../../../scoring/bm25";
import {
  FILE_NAME,
  FIT,
  LOOSE_WORD,
  MAX_CHECKED_FILES,
  MIN_SCORE,
  PROMINENCE,
} from "../../../scoring/weights";
import type { RankingTerm, Selection } from "../../backend";
import { type Bonus, listBonuses } from "./bonuses";
import { matchFileNames } from "./file-names";
import { PathScorer } from "./path-scorer";
import type { QueryEvaluator } from "./query-evaluator";
import type { Snapshot } from "./snapshot";
import type { SnapshotReader } from "./snapshot-reader";

const FITS_BY_RANK: Record<number, { weight: number; name: string }> = {
  [FIT_RANK.whole]: { weight: FIT.whole, name: "a whole word" },
  [FIT_RANK.relatedPart]: { weight: FIT.relatedPart, name: "a part of a word" },
  [FIT_RANK.part]: { weight: FIT.part, name: "a part of a word" },
  [FIT_RANK.start]: { weight: FIT.start, name: "the start of a word" },
  [FIT_RANK.middle]: { weight: FIT.middle, name: "the middle of a word" },
};

const NAME_WEIGHTS_BY_RANK: Record<number, number> = {
  [NAME_RANK.whole]: FILE_NAME.whole,
  [NAME_RANK.part]: FILE_NAME.part,
  [NAME_RANK.middle]: FILE_NAME.middle,
};

interface ScoredTerm<Entries> extends RankingTerm {
  /** boost * idf * (k1 + 1). */
  termWeight: number;
  /** The same for a match in a file's name or folder. */
  nameWeight: number;
  /** The fit is squared, because a definition of spin_lock says little about "lock". */
  prominencePerSquare: number;
  b: number;
  postings: Entries;
  /** The documents whose file name matches the term. */
  names?: Entries;
}

/** The terms that have postings. File names are matched only for the documents of `among`. */
export function lookUpTerms(
  { snapshot, kernel }: SnapshotReader,
  evaluator: QueryEvaluator,
  ranking: RankingTerm[],
  among: DocSet,
): ScoredTerm<List>[] {
  const { exports } = kernel;
  const areAllNamed = among === exports.markLive();
  return ranking.flatMap((term) => {
    const { indexQuery, weight: boost, name, isLooseWord } = term;
    const postings = evaluator.postings(indexQuery);
    if (!postings) return [];
    const weigh = (docFrequency: number): number =>
      boost * idf(docFrequency, snapshot.docCount) * MAX_TF_SCORE;
    const termWeight = weigh(kernel.getLength(postings));
    const names = name === undefined ? undefined : matchFileNames(kernel, name, among);
    // "version" is in most files, and in the names of few. The exact pass sees too few names to tell.
    const nameWeight =
      names && isLooseWord && areAllNamed
        ? weigh(exports.countSet(exports.markListed(names, NAME_RANK.part)))
        : termWeight;
    const { prominence, b } = isLooseWord ? LOOSE_WORD : { prominence: PROMINENCE, b: B };
    const prominencePerSquare = prominence / FIT.whole ** 2;
    return { ...term, termWeight, nameWeight, prominencePerSquare, b, postings, names };
  });
}

/** The documents where a term matches the whole file name or a whole part of it. */
export function markNamedDocs({ kernel }: SnapshotReader, terms: ScoredTerm<List>[]): DocSet {
  return terms.reduce(
    (docs, { names }) =>
      names ? kernel.unite(docs, kernel.exports.markListed(names, NAME_RANK.part)) : docs,
    kernel.createEmptySet(),
  );
}

/** The scores of a set of documents, and what explains them. It holds copies, and so outlives the reader's task. */
export class Scorer {
  /** Ascending. */
  readonly docIds: Int32Array;
  readonly scores: Float64Array;
  private readonly snapshot: Snapshot;
  private readonly terms: ScoredTerm<Int32Array>[];
  private readonly bonuses: Bonus[];
  private readonly paths: PathScorer;

  constructor(reader: SnapshotReader, terms: ScoredTerm<List>[], docs: DocSet, selection: Selection) {
    const { snapshot, kernel } = reader;
    const { exports } = kernel;
    this.snapshot = snapshot;
    exports.beginScores(docs, terms.length > 0 ? MIN_SCORE : 1);
    this.terms = terms.map((term) => {
      const { termWeight, nameWeight, prominencePerSquare, b, postings, names } = term;
      const scored = exports.addTermScores(
        postings,
        termWeight,
        prominencePerSquare,
        b / B,
        rescaleNorm(0, b),
      );
      const { middle, part, whole } = FILE_NAME;
      if (names) exports.addNameScores(names, nameWeight * middle, nameWeight * part, nameWeight * whole);
      return {
        ...term,
        postings: kernel.viewEntries(scored).slice(),
        names: names && kernel.viewEntries(names).slice(),
      };
    });
    const docIds = exports.listSet(docs);
    this.docIds = kernel.viewInts(docIds, exports.countSet(docs)).slice();
    this.paths = new PathScorer(snapshot, terms, selection);
    const scores = exports.finishScores(docIds, kernel.write(this.paths.weightsByRole));
    this.scores = kernel.copyFloats(scores, this.docIds.length);
    this.bonuses = listBonuses(reader, this.terms);
    for (const bonus of this.bonuses) this.addBonus(bonus);
    this.paths.apply(this.docIds, this.scores);
  }

  hasBonusToCheck(docId: number): boolean {
    return this.bonuses.some((bonus) => bonus.docIds.length <= MAX_CHECKED_FILES && earns(bonus, docId));
  }

  explain(docId: number): ScorePart[] {
    const parts: ScorePart[] =
      this.terms.length > 0 ? [] : [{ name: "no term to rank by", operation: "add", value: 1 }];
    const add = (name: string, value: number): unknown =>
      value > 0 && parts.push({ name, operation: "add", value });
    for (const { label, termWeight, nameWeight, prominencePerSquare, b, postings, names } of this.terms) {
      const { weightedTf, fitRank, prominentRank } = unpackStats(findEntryValue(postings, docId));
      if (fitRank > 0) {
        const fit = FITS_BY_RANK[fitRank];
        const norm = rescaleNorm(this.snapshot.lengthNorms[docId], b);
        add(`${label}: BM25, as ${fit.name}`, termWeight * saturateTf(weightedTf, fit.weight, norm));
      }
      if (prominentRank > 0) {
        const prominence = FITS_BY_RANK[prominentRank].weight ** 2 * prominencePerSquare;
        add(`${label}: in a heading or definition`, termWeight * prominence);
      }
      const nameRank = names ? findEntryValue(names, docId) : 0;
      if (nameRank > 0) add(`${label}: in the file's name`, nameWeight * NAME_WEIGHTS_BY_RANK[nameRank]);
    }
    for (const bonus of this.bonuses) if (earns(bonus, docId)) add(bonus.name, bonus.score);
    return [...parts, ...this.paths.explain(docId)];
  }

  private addBonus({ docIds: earning, score }: Bonus): void {
    const { docIds, scores, paths } = this;
    for (const docId of earning)
      scores[findPartitionPoint(docIds, (other) => other < docId)] += score * paths.weigh(docId);
  }
}

function earns({ docIds }: Bonus, docId: number): boolean {
  return docIds[findPartitionPoint(docIds, (other) => other < docId)] === docId;
}
