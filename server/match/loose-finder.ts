import type { Pinyin } from "../text/pinyin";
import { FOLDED, type MatchOptions } from "./options";
import { mergeSpans } from "./query-matcher";
import { compileStemScan } from "./stem-scan";
import { compilePinyinScan, type Finder } from "./term-finder";
import { compileTextScan } from "./text-scan";

/** A piece of a query that can make a file related. Its text is folded. */
export interface LooseTerm {
  /**
   * A "minor" word (a stop word or a single letter) is, like a "character", too common to expand to its other forms
   * or to highlight.
   */
  kind: "word" | "minor" | "text" | "character" | "pinyin";
  text: string;
  weight: number;
  /** Whether having the term in its name is enough to make a file related. */
  matchesFileName: boolean;
}

/**
 * Compiles a finder for the loose terms, numbered from `firstIndex`. Weak terms (single characters and minor words)
 * are reported only if nothing else matches in the file: they would put highlights on every line.
 */
export function compileLooseFinder(
  terms: LooseTerm[],
  firstIndex: number,
  folding: MatchOptions,
  pinyin: Pinyin | undefined,
): Finder {
  const finders = terms.map(({ kind, text }, position): Finder => {
    const index = firstIndex + position;
    if (kind === "pinyin")
      return (file) => file.findSpans(pinyin ? [compilePinyinScan(pinyin, text)] : [], index, FOLDED);
    const createScan =
      kind === "word" || kind === "minor" ? compileStemScan(text) : () => compileTextScan(text);
    return (file) => file.findSpans([createScan(file.text)], index, folding);
  });
  const isWeak = ({ kind, matchesFileName }: LooseTerm): boolean =>
    kind === "minor" || (kind === "character" && !matchesFileName);
  const [strong, weak] = [false, true].map((weakness) =>
    finders.filter((_, position) => isWeak(terms[position]) === weakness),
  );
  return (file) => {
    const spans = mergeSpans(strong.map((find) => find(file)));
    return spans.length > 0 ? spans : mergeSpans(weak.map((find) => find(file)));
  };
}
