// An answer is held in memory and sent as one JSON string. Its size is estimated while it is built, so that an
// oversized answer is refused before it fills the heap.
import { LIMITS } from "../../shared/limits";
import type { ContextLine, Hit, HitLine, Match } from "../../shared/search";
import { InputError } from "../platform/errors";
import { sumBy } from "../platform/sum";

/** The approximate characters of JSON that each part takes in addition to its text. */
const JSON_OVERHEAD = { line: 64, range: 16, contextLine: 24, match: 80, string: 3 };

/** Estimates the JSON length of a hit's lines and matches. The rest of a hit is bounded by the limit on files. */
export function estimateHitSize({ lines, matches }: Hit): number {
  return sumBy(lines, estimateLineSize) + sumBy(matches, estimateMatchSize);
}

export function estimateLineSize({ ranges, preview, text = "", headings, before, after }: HitLine): number {
  const own = JSON_OVERHEAD.line + JSON_OVERHEAD.range * ranges.length + preview.text.length + text.length;
  return (
    own +
    sumBy(headings, estimateStringSize) +
    sumBy(before, estimateContextSize) +
    sumBy(after, estimateContextSize)
  );
}

export function checkAnswerSize(size: number): void {
  if (size <= LIMITS.answerMB * 1e6) return;
  throw new InputError(
    `The answer would be larger than the limit of ${LIMITS.answerMB} MB. ` +
      "Narrow the search, or ask for fewer files, lines or context lines at a time.",
  );
}

const estimateStringSize = (text: string): number => JSON_OVERHEAD.string + text.length;
const estimateContextSize = ({ text }: ContextLine): number => JSON_OVERHEAD.contextLine + text.length;
const estimateMatchSize = ({ text, groups }: Match): number =>
  JSON_OVERHEAD.match + text.length + sumBy(groups, estimateStringSize);
