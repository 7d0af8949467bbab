// A ranking signal for prose. The index knows only that each word of a query is in some heading; the text tells
// whether one heading has them all, and how much of it they are.
import type { ScorePart } from "../../../shared/search";
import type { Document } from "../../documents/document";
import { type Matches, skipTo } from "../../match/cursors";
import { earnsProminence } from "../../scoring/analysis";
import { TEXT } from "../../scoring/weights";
import { countLetters, isWholeWord } from "../../text/identifiers";
import { interpolateFactor, toScoreFactors } from "./text-signals";

/** A file whose headings lack one of the terms has earned nothing for them, and has no factor. */
export function computeHeadingFit(document: Document, matches: Matches): ScorePart[] {
  const { units, headings } = document;
  if (headings.length === 0 || !earnsProminence(document)) return [];
  const termCount = matches.terms.length;
  const inAny = new Set<number>();
  let bestShare = 0;
  const cursor = matches.walk();
  for (const { start, end } of headings) {
    const inThis = new Set<number>();
    let covered = 0;
    skipTo(cursor, start);
    for (; cursor.start < end; cursor.advance()) {
      if (inThis.has(cursor.term) || !isWholeWord(units, cursor.start, cursor.end)) continue;
      inThis.add(cursor.term);
      inAny.add(cursor.term);
      covered += countLetters(units, cursor.start, cursor.end);
    }
    if (inThis.size === termCount)
      bestShare = Math.max(bestShare, Math.min(1, covered / Math.max(1, countLetters(units, start, end))));
  }
  if (inAny.size < termCount) return [];
  return bestShare > 0
    ? toScoreFactors({ "only a part of a heading": interpolateFactor(TEXT.partOfHeading, bestShare) })
    : toScoreFactors({ "spread over several headings": TEXT.severalHeadings });
}
