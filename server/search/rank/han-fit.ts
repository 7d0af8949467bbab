// A ranking signal for Chinese. The index matches Han text regardless of words, so this checks with the segmenter
// whether a term's matches lie on word boundaries, inside a longer word, or across two words.
import type { Span } from "../../match/spans";
import { findWordBoundaries, findHanRunAround, type HanRun } from "../../match/word-boundaries";
import { TEXT } from "../../scoring/weights";
import type { Segmenter } from "../../text/segmenter/segmenter";

/** At most this many of a term's matches in a file, evenly spaced, are checked. */
const MAX_SAMPLES = 6;

/** A term that consists only of Han characters. Its text is folded. */
export interface HanTerm {
  index: number;
  text: string;
}

/**
 * Samples the Han runs around a term's matches. Returns none if a sampled match is a whole run, which is a perfect
 * fit.
 */
export function sampleRuns(text: string, spans: Span[], { index }: HanTerm): HanRun[] {
  const termSpans = spans.filter((span) => span.term === index);
  const runs: HanRun[] = [];
  for (let at = 0; at < termSpans.length; at += Math.ceil(termSpans.length / MAX_SAMPLES)) {
    const around = findHanRunAround(text, termSpans[at].start, termSpans[at].end);
    if (around.end - around.start === around.run.length) return [];
    runs.push(around);
  }
  return runs;
}

/**
 * Returns 1 if a sampled match lies on word boundaries; otherwise the factor of the best sample, or `hanFragment` if
 * the term itself is not a word.
 */
export function computeHanFit(term: HanTerm, runs: HanRun[], segmenter: Segmenter): number {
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
