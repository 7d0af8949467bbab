import type { Span } from "../../match/spans";
import { findWordBoundaries, findHanRunAround, type HanRun } from "../../match/word-boundaries";
import { TEXT } from "../../scoring/weights";
import type { Segmenter } from "../../text/segmenter/segmenter";

/** Of a term's matches in a file, this many, evenly spread, are held against word boundaries. */
const MAX_SAMPLES = 6;

/** A term of Han characters alone, folded. */
export interface HanTerm {
  index: number;
  text: string;
}

/** The runs to judge a term's matches by; none if one of them stands by itself, which settles it. */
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

/** 1 if a sampled match lies on word boundaries, else the share that the best of them earns. */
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
