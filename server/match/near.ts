// Proximity matching: phrases with slop, and the minimal windows that ranking also uses.
import { CJK, charClass, WORD } from "../text/tokens";
import type { Span } from "./spans";
import { findRunEnd, segmentWords } from "./word-boundaries";

const MAX_CJK_WORD_LENGTH = 12;

/**
 * Visits each minimal window of `spans` (sorted by start) that contains every term as often as `requiredCounts` says.
 * Stops when `visit` returns false.
 */
export function visitWindows(
  spans: Span[],
  requiredCounts: Map<number, number>,
  visit: (first: number, last: number) => boolean,
): void {
  const missingCounts = new Map(requiredCounts);
  let missingTerms = requiredCounts.size;
  const change = (term: number, by: number): number => {
    const count = (missingCounts.get(term) ?? 0) + by;
    missingCounts.set(term, count);
    return count;
  };
  for (let first = 0, last = 0; last < spans.length; last++) {
    if (change(spans[last].term, -1) === 0) missingTerms--;
    if (missingTerms > 0) continue;
    while (change(spans[first].term, 1) <= 0) first++;
    missingTerms++;
    if (!visit(first++, last)) return;
  }
}

/**
 * Finds the spans of a phrase's words where they occur together, in any order, with at most `slop` other words among
 * them.
 */
export function findNearSpans(
  text: string,
  words: string[],
  findWordSpans: (word: string, index: number) => Span[],
  slop: number,
): Span[] {
  const distinct = [...new Set(words)];
  const requiredCounts = new Map(
    distinct.map((word, index) => [index, words.filter((other) => other === word).length]),
  );
  const spans = distinct.flatMap(findWordSpans).sort((left, right) => left.start - right.start);
  const kept = new Set<Span>();
  const maxWords = slop + words.length - 2;
  visitWindows(spans, requiredCounts, (first, last) => {
    if (countWords(text, spans[first].end, spans[last].start, maxWords) <= maxWords)
      for (const span of spans.slice(first, last + 1)) kept.add(span);
    return true;
  });
  return [...kept];
}

/** Counts the words that lie entirely between two offsets. Stops once the count exceeds `maxWords`. */
function countWords(text: string, from: number, to: number, maxWords: number): number {
  let count = 0;
  for (let at = from; at < to && count <= maxWords;) {
    const kind = charClass(text.codePointAt(at) ?? 0);
    const rest = text.slice(
      at,
      kind === CJK ? Math.min(to, at + MAX_CJK_WORD_LENGTH * (maxWords + 1)) : to + 1,
    );
    const length = Math.max(
      1,
      findRunEnd(rest, 0, (codePoint) => charClass(codePoint) === kind),
    );
    if (kind === CJK) count += Array.from(segmentWords(rest.slice(0, length))).length;
    else if (kind === WORD && at > from && at + length <= to) count++;
    at += length;
  }
  return count;
}
