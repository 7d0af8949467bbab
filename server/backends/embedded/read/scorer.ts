import type { ScorePart } from "../../../../shared/search";
import { fold } from "../../../text/fold";
import type { RankingTerm } from "../../backend";
import { rarityOf } from "../../signals/rarity";
import { BM25, FILE_NAME, FIT, PROMINENCE } from "../../signals/weights";
import type { FileList } from "./file-list";
import type { Resolver } from "./resolver";
import type { Snapshot } from "./snapshot";

/** What a file scores that meets the need by a filter or an exclusion alone. */
const LEAST_SCORE = 1e-6;

/** Below this share of all files, looking at each name is quicker than scanning them all. */
const FEW_NAMES = 1 / 8;

interface ScoredTerm {
  label: string;
  list: FileList;
  /** The term's idf times its weight. */
  worth: number;
  namedFiles: number[];
  nameWeights: number[];
}

/** Scores files by what the index holds. signals/weights.ts gives the formula. */
export class Scorer {
  private readonly terms: ScoredTerm[];

  constructor(
    private readonly snapshot: Snapshot,
    resolver: Resolver,
    ranking: RankingTerm[],
    /** The only files that will be scored, where that is known. */
    among?: Int32Array,
  ) {
    this.terms = ranking.flatMap(({ need, weight, name, label }) => {
      const list = resolver.listFor(need);
      if (!list) return [];
      const idf = rarityOf(list.length, snapshot.liveCount);
      const term: ScoredTerm = {
        label,
        list,
        worth: weight * idf * (BM25.saturation + 1),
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
    const scores = new Float64Array(files.length).fill(this.terms.length > 0 ? LEAST_SCORE : 1);
    for (const { list, worth, namedFiles, nameWeights } of this.terms) {
      for (
        let at = 0, place = 0;
        at < list.files.length && (place = seek(files, place, list.files[at])) < files.length;
        at++
      ) {
        if (files[place] === list.files[at])
          scores[place] += worth * (this.usesScore(list, at) + prominenceScore(list, at));
      }
      for (
        let at = 0, place = 0;
        at < namedFiles.length && (place = seek(files, place, namedFiles[at])) < files.length;
        at++
      ) {
        if (files[place] === namedFiles[at]) scores[place] += worth * nameWeights[at];
      }
    }
    for (let place = 0; place < files.length; place++) scores[place] *= this.snapshot.weights[files[place]];
    return scores;
  }

  isProminentIn(file: number): boolean {
    return this.terms.some(({ list }) => list.prominentFits[list.files.indexOf(file)] > 0);
  }

  explain(file: number): ScorePart[] {
    const parts: ScorePart[] =
      this.terms.length > 0 ? [] : [{ name: "no term to rank by", operation: "add", value: 1 }];
    const add = (name: string, value: number): unknown =>
      value > 0 && parts.push({ name, operation: "add", value });
    for (const { label, list, worth, namedFiles, nameWeights } of this.terms) {
      const at = list.files.indexOf(file);
      if (at >= 0) {
        add(`${label}: BM25, as ${FIT_NAMES[list.fits[at]]}`, worth * this.usesScore(list, at));
        add(`${label}: in a heading or definition`, worth * prominenceScore(list, at));
      }
      add(`${label}: in the file's name`, worth * (nameWeights[namedFiles.indexOf(file)] ?? 0));
    }
    const weight = this.snapshot.weights[file];
    if (weight < 1)
      parts.push({ name: "generated, minified or vendored", operation: "multiply", value: weight });
    return parts;
  }

  /** The best fit caps the score, so that no number of matches inside words outranks the word itself. */
  private usesScore({ files, frequencies, fits }: FileList, at: number): number {
    const uses = frequencies[at] / fits[at];
    return ((fits[at] / FIT.whole) * uses) / (uses + this.snapshot.halfFrequencies[files[at]]);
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

/** Squared, because defining spin_lock says little about "lock". */
function prominenceScore({ prominentFits }: FileList, at: number): number {
  const fit = prominentFits[at] / FIT.whole;
  return PROMINENCE * fit * fit;
}

/** The first place from `from` on that holds `file` or a later one. */
function seek(files: Int32Array, from: number, file: number): number {
  let place = from;
  while (place + 16 < files.length && files[place + 16] < file) place += 16;
  while (place < files.length && files[place] < file) place++;
  return place;
}
