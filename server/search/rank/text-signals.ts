import type { ScorePart } from "../../../shared/search";
import { visitWindows } from "../../match/near";
import type { MatchTools } from "../../match/query-matcher";
import type { Span } from "../../match/spans";
import type { Term } from "../../query/syntax";
import { ENOUGH_OCCURRENCES, PROXIMITY_HALF_DISTANCE, TEXT } from "../../scoring/weights";
import { fold } from "../../text/fold";
import { tokenize } from "../../text/tokens";
import { getPlainText } from "../plan/query-plan";
import { computeHanFit, sampleRuns, type HanTerm } from "./han-fit";

/** Interpolates linearly from `worst` at a share of 0 to exactly 1 at a share of 1. */
export function interpolateFactor(worst: number, share: number): number {
  return 1 - (1 - worst) * (1 - share);
}

export function toScoreFactors(values: Record<string, number>): ScorePart[] {
  return Object.entries(values)
    .filter(([, value]) => value < 1)
    .map(([name, value]) => ({ name, operation: "multiply", value }));
}

const mean = (values: number[]): number =>
  values.length === 0 ? 1 : values.reduce((sum, value) => sum + value) / values.length;

/**
 * The ranking signals that need a file's text: exact spelling, proximity, phrase frequency and Han word boundaries.
 * Each is a factor of at most 1, which top-k collection relies on.
 */
export class TextSignals {
  private readonly typedText: (string | undefined)[];
  /** Marks regexes and multi-token terms. The index counts single tokens, so it only has a bound on their frequency. */
  private readonly isUncounted: boolean[];
  private readonly hanTerms: HanTerm[];

  constructor(
    terms: Term[],
    private readonly tools: MatchTools,
  ) {
    this.typedText = terms.map((term) =>
      term.kind === "phrase" && term.slop === undefined ? term.words.join(" ") : getPlainText(term),
    );
    this.isUncounted = terms.map(
      (term, index) => term.kind === "regex" || tokenize(this.typedText[index] ?? "").length > 1,
    );
    this.hanTerms = this.typedText.flatMap((text = "", index) =>
      /^\p{sc=Han}+$/u.test(text) ? { index, text: fold(text) } : [],
    );
  }

  async computeFactors(files: { text: string; spans: Span[] }[]): Promise<ScorePart[][]> {
    const { hanTerms, tools } = this;
    const samples = files.map(({ text, spans }) => hanTerms.map((term) => sampleRuns(text, spans, term)));
    const runs = samples.flat(2).map(({ run }) => run);
    if (runs.length > 0)
      await tools.segmenter.prepare([...hanTerms.map(({ text }) => text), ...runs], {
        wait: tools.waitsForJieba,
      });
    return files.map(({ text, spans }, file) => {
      const counts = new Map<number, number>();
      const asTyped = new Set<number>();
      for (const { start, end, term } of spans) {
        counts.set(term, (counts.get(term) ?? 0) + 1);
        const typedText = this.typedText[term];
        if (!asTyped.has(term) && (typedText === undefined || text.slice(start, end) === typedText))
          asTyped.add(term);
      }
      const repeats = [...counts]
        .filter(([term]) => this.isUncounted[term])
        .map(([, count]) => Math.min(1, (count - 1) / (ENOUGH_OCCURRENCES - 1)));
      return toScoreFactors({
        "not spelled as typed": interpolateFactor(
          TEXT.foldedOnly,
          counts.size === 0 ? 1 : asTyped.size / counts.size,
        ),
        "terms far apart": interpolateFactor(TEXT.scattered, computeProximity(spans, [...counts.keys()])),
        "occurs seldom": interpolateFactor(TEXT.single, mean(repeats)),
        "off word boundaries": mean(
          hanTerms.map((term, index) => computeHanFit(term, samples[file][index], tools.segmenter)),
        ),
      });
    });
  }
}

/** Returns 1 if the terms are adjacent somewhere, and approaches 0 as the smallest distance between them grows. */
function computeProximity(spans: Span[], terms: number[]): number {
  if (terms.length < 2) return 1;
  const gaps = terms.length - 1;
  const lengths = new Map<number, number>();
  for (const { start, end, term } of spans)
    if (!lengths.has(term) && lengths.set(term, end - start).size === terms.length) break;
  // One character between two terms, such as a space, counts as adjacent.
  const adjacentLength = [...lengths.values()].reduce((sum, length) => sum + length, gaps);
  let minDistance = Infinity;
  visitWindows(spans, new Map(terms.map((term) => [term, 1])), (first, last) => {
    minDistance = Math.min(minDistance, Math.max(0, spans[last].end - spans[first].start - adjacentLength));
    return minDistance > 0;
  });
  return 1 / (1 + minDistance / gaps / PROXIMITY_HALF_DISTANCE);
}
