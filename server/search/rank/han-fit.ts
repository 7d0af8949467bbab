// A ranking signal for Chinese. The index matches Han text regardless of words, so this checks with the segmenter
// whether a term's matches lie on word boundaries, inside a longer word, or across two words.
import type { Matches } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import {
  findWordBoundaries,
  findHanRunAround,
  type HanRun,
  type WordCutter,
} from "../../match/word-boundaries";
import { TEXT } from "../../scoring/weights";
import type { Text } from "../../text/tokens";

/** At most this many of a term's matches in a file, evenly spaced, are checked. */
const MAX_SAMPLES = 6;

/** A term that consists only of Han characters. Its text is folded. */
export interface HanTerm {
  index: number;
  text: string;
}

/**
 * Samples the Han runs around a term's `count` matches. Returns none if a sampled match is a whole run, which is a perfect
 * fit.
 */
export function sampleRuns(text: Text, matches: Matches, { index }: HanTerm, count: number): HanRun[] {
  const stride = Math.ceil(count / MAX_SAMPLES);
  const runs: HanRun[] = [];
  for (
    let cursor = matches.walk(), seen = 0;
    runs.length * stride < count && cursor.start !== NO_MATCH;
    cursor.advance()
  ) {
    if (cursor.term !== index || seen++ % stride !== 0) continue;
    const around = findHanRunAround(text, cursor.start, cursor.end);
    if (around.end - around.start === around.run.length) return [];
    runs.push(around);
  }
  return runs;
}

/**
 * Returns 1 if a sampled match lies on word boundaries; otherwise the factor of the best sample, or `hanFragment` if
 * the term itself is not a word.
 */
export function computeHanFit(term: HanTerm, runs: HanRun[], segmenter: WordCutter): number {
  let best = runs.length === 0 ? 1 : 0;
  for (const { run, start, end } of runs) {
    const boundaries = findWordBoundaries(run, segmenter);
    if (boundaries.includes(start) && boundaries.includes(end)) return 1;
    best = Math.max(
      best,
      boundaries.some((boundary) => boundary > start && boundary < end)
        ? TEXT.hanAcrossWords
        : TEXT.hanInsideWord,
    );
  }
  const words = best < 1 ? segmenter.cut(term.text) : [];
  const isFragment = words.at(0)?.length === 1 || words.at(-1)?.length === 1;
  return isFragment ? TEXT.hanFragment : best;
}
