import type { ScorePart } from "../../../shared/search";
import type { Matches } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import type { LooseTerm } from "../../match/loose-finder";
import { PASSAGE_LENGTH, TEXT } from "../../scoring/weights";
import { CJK, charClass } from "../../text/tokens";
import { toScoreFactors, interpolateFactor } from "./text-signals";

/**
 * Scores a related file by its best passage: the window of `PASSAGE_LENGTH` characters that contains the largest
 * share of the query's words, by weight. The matches of `terms` are numbered from `firstIndex`.
 */
export function compilePassageSignal(
  terms: LooseTerm[],
  firstIndex: number,
): (matches: Matches) => ScorePart[] {
  const isCjk = ({ text }: LooseTerm): boolean => charClass(text.codePointAt(0) ?? 0) === CJK;
  // Whole identifiers and pinyin get no weight: they repeat words that are already counted.
  const weights = terms.map((term) =>
    term.kind === "word" || (term.kind === "text" && isCjk(term)) ? term.weight : 0,
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const length = terms.some(isCjk) ? PASSAGE_LENGTH.cjk : PASSAGE_LENGTH.latin;
  if (weights.filter((weight) => weight > 0).length < 2) return () => [];

  return (matches) => {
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
    // Rounded, so that floating-point error cannot break a tie between equal files.
    return toScoreFactors({
      "words far apart": interpolateFactor(TEXT.relatedScattered, Math.round((1000 * best) / total) / 1000),
    });
  };
}
