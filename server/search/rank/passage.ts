import type { ScorePart } from "../../../shared/search";
import type { Matches } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import type { LooseTerm } from "../../match/loose-finder";
import { sumBy } from "../../platform/sum";
import { toPathWords } from "../../scoring/path-words";
import { PASSAGE_LENGTH, TEXT } from "../../scoring/weights";
import { CJK, charClass } from "../../text/tokens";
import { toScoreFactors, interpolateFactor } from "./text-signals";

/**
 * Scores a related file by its best passage: the window of `PASSAGE_LENGTH` characters that contains the largest
 * share of the query's words, by weight. A word of the file's name counts in every passage.
 * The matches of `terms` are numbered from `firstIndex`.
 */
export function compilePassageSignal(
  terms: LooseTerm[],
  firstIndex: number,
  isSentence = false,
): (matches: Matches, path: string) => ScorePart[] {
  const isCjk = ({ text }: LooseTerm): boolean => charClass(text.codePointAt(0) ?? 0) === CJK;
  // Whole identifiers and pinyin get no weight: they repeat words that are already counted.
  const allWeights = terms.map((term) =>
    term.kind === "word" || (term.kind === "text" && isCjk(term)) ? term.weight : 0,
  );
  const total = sumBy(allWeights, (weight) => weight);
  const nameWords = terms.map(({ text, matchesFileName }) => (matchesFileName ? toPathWords(text) : ""));
  const script = terms.some(isCjk) ? "cjk" : "latin";
  const length = PASSAGE_LENGTH[script];
  const worst = TEXT.relatedScattered[isSentence ? script : "parts"];
  if (allWeights.filter((weight) => weight > 0).length < 2) return () => [];

  return (matches, path) => {
    const name = toPathWords(path.slice(path.lastIndexOf("/") + 1));
    const isInName = nameWords.map((words) => words !== "" && name.includes(words));
    const weights = allWeights.map((weight, term) => (isInName[term] ? 0 : weight));
    const counts = new Int32Array(terms.length);
    const attainable = matches.terms.reduce((sum, term) => sum + weights[term - firstIndex], 0);
    const [first, last] = [matches.walk(), matches.walk()];
    let best = 0;
    for (let present = 0; last.start !== NO_MATCH && best < attainable; last.advance()) {
      const entering = last.term - firstIndex;
      if (counts[entering]++ === 0) present += weights[entering];
      for (; last.start - first.start > length; first.advance()) {
        const leaving = first.term - firstIndex;
        if (--counts[leaving] === 0) present -= weights[leaving];
      }
      best = Math.max(best, present);
    }
    best += total - sumBy(weights, (weight) => weight);
    // Rounded, so that floating-point error cannot break a tie between equal files.
    return toScoreFactors({
      "words far apart": interpolateFactor(worst, Math.round((1000 * best) / total) / 1000),
    });
  };
}
