import { CJK, charClass, WORD } from "../text/characters";
import type { Span } from "./spans";
import { runEnd, segmentsOf } from "./word-edges";

/** No word of CJK text is longer. */
const LONGEST_CJK_WORD = 12;

/**
 * Visits each shortest stretch of `spans` (sorted by start) that has every term as often as `wanted` says.
 * Stops when `visit` returns false.
 */
export function visitWindows(
  spans: Span[],
  wanted: Map<number, number>,
  visit: (first: number, last: number) => boolean,
): void {
  const lacking = new Map(wanted);
  let open = wanted.size;
  const change = (term: number, by: number): number => {
    const count = (lacking.get(term) ?? 0) + by;
    lacking.set(term, count);
    return count;
  };
  for (let first = 0, last = 0; last < spans.length; last++) {
    if (change(spans[last].term, -1) === 0) open--;
    if (open > 0) continue;
    while (change(spans[first].term, 1) <= 0) first++;
    open++;
    if (!visit(first++, last)) return;
  }
}

/** The spans of a phrase's words that stand together, in any order, with at most `slack` other words among them. */
export function nearSpans(
  text: string,
  words: string[],
  spansOfWord: (word: string, index: number) => Span[],
  slack: number,
): Span[] {
  const distinct = [...new Set(words)];
  const wanted = new Map(
    distinct.map((word, index) => [index, words.filter((other) => other === word).length]),
  );
  const spans = distinct.flatMap(spansOfWord).sort((left, right) => left.start - right.start);
  const kept = new Set<Span>();
  const most = slack + words.length - 2;
  visitWindows(spans, wanted, (first, last) => {
    if (countWords(text, spans[first].end, spans[last].start, most) <= most)
      for (const span of spans.slice(first, last + 1)) kept.add(span);
    return true;
  });
  return [...kept];
}

/** The words that lie wholly between two offsets. Stops counting past `most`. */
function countWords(text: string, from: number, to: number, most: number): number {
  let count = 0;
  for (let at = from; at < to && count <= most;) {
    const kind = charClass(text.codePointAt(at) ?? 0);
    const rest = text.slice(at, kind === CJK ? Math.min(to, at + LONGEST_CJK_WORD * (most + 1)) : to + 1);
    const length = Math.max(
      1,
      runEnd(rest, 0, (codePoint) => charClass(codePoint) === kind),
    );
    if (kind === CJK) count += Array.from(segmentsOf(rest.slice(0, length))).length;
    else if (kind === WORD && at > from && at + length <= to) count++;
    at += length;
  }
  return count;
}
