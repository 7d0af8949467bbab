import type { ScorePart } from "../../../shared/search";
import { type CodeUnits, Needle } from "../../kernels/code-units";
import type { Matches } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import { findWindows } from "../../match/near";
import type { HanRun, WordCutter } from "../../match/word-boundaries";
import type { Term } from "../../query/syntax";
import { ENOUGH_OCCURRENCES, PROXIMITY_HALF_DISTANCE, TEXT } from "../../scoring/weights";
import { fold } from "../../text/fold";
import { tokenize } from "../../text/tokens";
import { getTypedText } from "../plan/query-plan";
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

/** What one file's text says about its score. The runs of Han text, by term, still have to be cut into words. */
export interface Measurement {
  factors: ScorePart[];
  hanRuns: HanRun[][];
}

interface TermTally {
  count: number;
  firstLength: number;
  isAsTyped: boolean;
}

/**
 * The ranking signals that need a file's text: exact spelling, proximity, phrase frequency and Han word boundaries.
 * Each is a factor of at most 1, which top-k collection relies on.
 */
export class TextSignals {
  private readonly typed: (Needle | undefined)[];
  /** Marks regexes and multi-token terms. The index counts single tokens, so it only has a bound on their frequency. */
  private readonly isUncounted: boolean[];
  private readonly hanTerms: HanTerm[];
  /** By term, the number of matches beyond which more change nothing. */
  private readonly enough: number[];

  constructor(terms: Term[]) {
    const texts = terms.map(getTypedText);
    this.typed = texts.map((text) => (text === undefined ? undefined : new Needle(text, false)));
    this.isUncounted = terms.map(
      (term, index) => term.kind === "regex" || tokenize(texts[index] ?? "").length > 1,
    );
    this.hanTerms = texts.flatMap((text = "", index) =>
      /^\p{sc=Han}+$/u.test(text) ? { index, text: fold(text) } : [],
    );
    this.enough = this.isUncounted.map((isUncounted) => (isUncounted ? ENOUGH_OCCURRENCES : 1));
    for (const { index } of this.hanTerms) this.enough[index] = Infinity;
  }

  measure(units: CodeUnits, matches: Matches): Measurement {
    const tallies = this.tally(units, matches);
    const repeats: number[] = [];
    let asTyped = 0;
    for (const [term, { count, isAsTyped }] of tallies) {
      if (isAsTyped) asTyped++;
      if (this.isUncounted[term]) repeats.push(Math.min(1, (count - 1) / (ENOUGH_OCCURRENCES - 1)));
    }
    return {
      factors: toScoreFactors({
        "not spelled as typed": interpolateFactor(
          TEXT.foldedOnly,
          tallies.size === 0 ? 1 : asTyped / tallies.size,
        ),
        "terms far apart": interpolateFactor(TEXT.scattered, computeProximity(matches, tallies)),
        "occurs seldom": interpolateFactor(TEXT.single, mean(repeats)),
      }),
      hanRuns: this.hanTerms.map((term) =>
        sampleRuns(units, matches, term, tallies.get(term.index)?.count ?? 0),
      ),
    };
  }

  /** Completes the factors of several files with one question to jieba. */
  async addHanFits(measurements: Measurement[], cutter: WordCutter, wait: boolean): Promise<void> {
    const { hanTerms } = this;
    const runs = measurements.flatMap(({ hanRuns }) => hanRuns.flat()).map(({ run }) => run);
    if (runs.length === 0) return;
    await cutter.prepare([...hanTerms.map(({ text }) => text), ...runs], { wait });
    for (const { factors, hanRuns } of measurements) {
      const fits = hanTerms.map((term, index) => computeHanFit(term, hanRuns[index], cutter));
      factors.push(...toScoreFactors({ "off word boundaries": mean(fits) }));
    }
  }

  /** Walks only until no further match could change a factor. */
  private tally(units: CodeUnits, matches: Matches): Map<number, TermTally> {
    const tallies = new Map<number, TermTally>();
    let open = matches.terms.length;
    for (const cursor = matches.walk(); open > 0 && cursor.start !== NO_MATCH;) {
      const { start, end, term } = cursor;
      let tally = tallies.get(term);
      if (!tally) tallies.set(term, (tally = { count: 0, firstLength: end - start, isAsTyped: false }));
      if (!tally.isAsTyped || tally.count < this.enough[term]) {
        const typed = this.typed[term];
        tally.isAsTyped ||= !typed || (typed.units.length === end - start && units.startsWith(typed, start));
        if (++tally.count >= this.enough[term] && tally.isAsTyped) open--;
      }
      if (open > 0) cursor.advance();
    }
    return tallies;
  }
}

/** Returns 1 if the terms are adjacent somewhere, and approaches 0 as the smallest distance between them grows. */
function computeProximity(matches: Matches, tallies: Map<number, TermTally>): number {
  if (tallies.size < 2) return 1;
  const gaps = tallies.size - 1;
  // One character between two terms, such as a space, counts as adjacent.
  const adjacentLength = [...tallies.values()].reduce((sum, { firstLength }) => sum + firstLength, gaps);
  const oneOfEach = new Map(Array.from(tallies.keys(), (term) => [term, 1]));
  let minDistance = Infinity;
  for (const { firstStart, lastEnd } of findWindows(matches.walk(), oneOfEach)) {
    minDistance = Math.min(minDistance, Math.max(0, lastEnd - firstStart - adjacentLength));
    if (minDistance === 0) break;
  }
  return 1 / (1 + minDistance / gaps / PROXIMITY_HALF_DISTANCE);
}
