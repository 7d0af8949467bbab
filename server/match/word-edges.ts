// Whole-word matching, as a step of the walk.
import type { CodeUnits } from "../kernels/code-units";
import { CJK, WORD } from "../text/tokens";
import { stepOver } from "./cursors";
import type { Finder } from "./finder";
import {
  findHanRunAt,
  findRunEnd,
  findWordBoundaries,
  isBetween,
  isSegmentStart,
  isWordCharacter,
  type WordCutter,
} from "./word-boundaries";

const UNKNOWN = 0;
const ASKED = 1;
const EDGE = 2;
const INSIDE = 3;
/** Bounds the memory of one question to jieba. */
const RUNS_PER_REQUEST = 2000;

/**
 * Where words start and end in one document. jieba answers later than a walk can wait, so an offset between two Han
 * characters counts as an edge until `settle` has asked about it. The walk must then be repeated.
 */
export class WordEdges {
  /** By offset, for those between two CJK characters. */
  private verdicts?: Uint8Array;
  private hasQuestions = false;
  private reading?: WordEdges;

  constructor(private readonly units: CodeUnits) {}

  /** The edges in the document's reading, where `\nword` starts a word. `settle` covers them too. */
  forReading(units: CodeUnits): WordEdges {
    return (this.reading ??= new WordEdges(units));
  }

  isEdge(offset: number): boolean {
    const { units } = this;
    if (units.isAscii || !isBetween(CJK, units, offset)) return !isBetween(WORD, units, offset);
    const verdicts = (this.verdicts ??= new Uint8Array(units.length));
    if (verdicts[offset] === UNKNOWN) {
      verdicts[offset] = findHanRunAt(units, offset) ? ASKED : isSegmentStart(units, offset) ? EDGE : INSIDE;
      this.hasQuestions ||= verdicts[offset] === ASKED;
    }
    return verdicts[offset] !== INSIDE;
  }

  /**
   * A match that is rejected may overlap one that is not, so the search goes on from within it. `findOtherEnd` is for
   * a term that can match at one start in several lengths.
   */
  keepWholeWords(find: Finder, findOtherEnd?: Finder): Finder {
    const { units } = this;
    return (from, found) => {
      for (let at = from; at <= units.length && find(at, found);) {
        const { start } = found;
        if (this.isEdge(start) && (this.isEdge(found.end) || findOtherEnd?.(start, found))) return true;
        // No later offset in a run of letters is an edge either.
        at = Math.max(stepOver(units, start), findRunEnd(units, start, isWordCharacter));
      }
      return false;
    };
  }

  /** Gets jieba's verdict on the offsets that have been met. Returns false if there were none. */
  async settle(cutter: WordCutter): Promise<boolean> {
    const { units, verdicts } = this;
    const wasReadingAsked = (await this.reading?.settle(cutter)) ?? false;
    if (!verdicts || !this.hasQuestions) return wasReadingAsked;
    this.hasQuestions = false;
    for (let offset = verdicts.indexOf(ASKED); offset >= 0;) {
      const asked = [];
      for (; offset >= 0 && asked.length < RUNS_PER_REQUEST; offset = verdicts.indexOf(ASKED, offset + 1))
        asked.push({ offset, run: "", start: 0, ...findHanRunAt(units, offset) });
      // Wait for jieba: these boundaries decide what matches, and that must not depend on timing.
      await cutter.prepare(
        asked.map(({ run }) => run),
        { wait: true },
      );
      for (const question of asked)
        verdicts[question.offset] = findWordBoundaries(question.run, cutter).includes(question.start)
          ? EDGE
          : INSIDE;
    }
    return true;
  }
}
