import type { ScorePart } from "../../../../shared/search";
import { idf, MAX_TF_SCORE, saturateTf } from "../../../scoring/bm25";
import { FILE_NAME, FIT, MIN_SCORE, PROMINENCE } from "../../../scoring/weights";
import { fold } from "../../../text/fold";
import type { RankingTerm } from "../../backend";
import type { FileList } from "./file-list";
import type { Resolver } from "./resolver";
import type { Snapshot } from "./snapshot";
import { bestFitOf, frequencyOf, prominentFitOf } from "./term-uses";

const PROMINENCE_PER_SQUARE = PROMINENCE / FIT.whole ** 2;

/** Below this share of all files, looking at each name is quicker than scanning them all. */
const FEW_NAMES = 1 / 32;

interface ScoredTerm {
  label: string;
  list: FileList;
  /** The term's idf times its weight. */
  worth: number;
  namedFiles: number[];
  nameWeights: number[];
}

/** Scores files by what the index holds. scoring/weights.ts gives the formula. */
export class Scorer {
  private readonly terms: ScoredTerm[];

  constructor(
    private readonly snapshot: Snapshot,
    resolver: Resolver,
    ranking: RankingTerm[],
    /** The only files that will be scored, where that is known. */
    among?: Int32Array,
  ) {
    this.terms = ranking.flatMap(({ indexQuery, weight, name, label }) => {
      const list = resolver.listFor(indexQuery);
      if (!list) return [];
      const term: ScoredTerm = {
        label,
        list,
        worth: weight * idf(list.length, snapshot.liveCount) * MAX_TF_SCORE,
        namedFiles: [],
        nameWeights: [],
      };
      if (name !== undefined) this.findNames(fold(name), term, among);
      return [term];
    });
  }

  /** The files that a term names by a whole part of their name. */
  namedFiles(): Int32Array[] {
    return this.terms.map(({ namedFiles, nameWeights }) =>
      Int32Array.from(namedFiles.filter((_, at) => nameWeights[at] > FILE_NAME.middle)),
    );
  }

  /** The score of each of `files`, which ascend. */
  scoresOf(files: Int32Array): Float64Array {
    const { snapshot, terms } = this;
    if (terms.length === 1 && terms[0].list.files === files) return this.scoresOfHolders(terms[0]);
    const { places, weights } = snapshot;
    const scores = new Float64Array(files.length).fill(terms.length > 0 ? MIN_SCORE : 1);
    for (let place = 0; place < files.length; place++) places[files[place]] = place + 1;
    for (const term of terms) this.addScores(term, scores);
    for (let place = 0; place < files.length; place++) {
      scores[place] *= weights[files[place]];
      places[files[place]] = 0;
    }
    return scores;
  }

  isProminentIn(file: number): boolean {
    return this.terms.some(({ list }) => prominentFitOf(list.usesIn(file)) > 0);
  }

  explain(file: number): ScorePart[] {
    const parts: ScorePart[] =
      this.terms.length > 0 ? [] : [{ name: "no term to rank by", operation: "add", value: 1 }];
    const add = (name: string, value: number): unknown =>
      value > 0 && parts.push({ name, operation: "add", value });
    for (const { label, list, worth, namedFiles, nameWeights } of this.terms) {
      const uses = list.usesIn(file);
      if (uses !== 0) {
        add(
          `${label}: BM25, as ${FIT_NAMES[bestFitOf(uses)]}`,
          worth * usesScore(uses, this.snapshot.halfFrequencies[file]),
        );
        add(`${label}: in a heading or definition`, worth * prominenceScore(uses));
      }
      add(`${label}: in the file's name`, worth * (nameWeights[namedFiles.indexOf(file)] ?? 0));
    }
    const weight = this.snapshot.weights[file];
    if (weight < 1)
      parts.push({ name: "generated, minified or vendored", operation: "multiply", value: weight });
    return parts;
  }

  /** The same sums in one pass, for a search of one term: a common word has tens of thousands of files. */
  private scoresOfHolders({ list, worth, namedFiles, nameWeights }: ScoredTerm): Float64Array {
    const { halfFrequencies, weights } = this.snapshot;
    const { files, uses } = list;
    const scores = new Float64Array(files.length);
    for (let at = 0, named = 0; at < files.length; at++) {
      const file = files[at];
      let score =
        MIN_SCORE + worth * (usesScore(uses[at], halfFrequencies[file]) + prominenceScore(uses[at]));
      for (; named < namedFiles.length && namedFiles[named] <= file; named++)
        if (namedFiles[named] === file) score += worth * nameWeights[named];
      scores[at] = score * weights[file];
    }
    return scores;
  }

  private addScores({ list, worth, namedFiles, nameWeights }: ScoredTerm, scores: Float64Array): void {
    const { places, halfFrequencies } = this.snapshot;
    const { files, uses } = list;
    for (let at = 0; at < files.length; at++) {
      const place = places[files[at]];
      if (place !== 0)
        scores[place - 1] +=
          worth * (usesScore(uses[at], halfFrequencies[files[at]]) + prominenceScore(uses[at]));
    }
    for (let at = 0; at < namedFiles.length; at++) {
      const place = places[namedFiles[at]];
      if (place !== 0) scores[place - 1] += worth * nameWeights[at];
    }
  }

  private findNames(text: string, { namedFiles, nameWeights }: ScoredTerm, among?: Int32Array): void {
    const { snapshot } = this;
    const weigh = (file: number): void => {
      const { names, base } = snapshot.partOf(file);
      const weight = snapshot.weights[file] > 0 ? names().weightOf(file - base, text) : 0;
      if (weight === 0) return;
      namedFiles.push(file);
      nameWeights.push(weight);
    };
    if (among && among.length < FEW_NAMES * snapshot.size) among.forEach(weigh);
    else for (const { names, base } of snapshot.parts) names().find(text, (file) => weigh(base + file));
  }
}

const FIT_NAMES: Record<number, string> = {
  [FIT.whole]: "a whole word",
  [FIT.relatedPart]: "a part of a word",
  [FIT.part]: "a part of a word",
  [FIT.start]: "the start of a word",
  [FIT.middle]: "the middle of a word",
};

function usesScore(uses: number, norm: number): number {
  return saturateTf(frequencyOf(uses), bestFitOf(uses), norm);
}

/** Squared, because defining spin_lock says little about "lock". */
function prominenceScore(uses: number): number {
  const fit = prominentFitOf(uses);
  return fit * fit * PROMINENCE_PER_SQUARE;
}
