import type { Pinyin } from "../text/pinyin";
import { FOLDED, type MatchOptions } from "./options";
import { mergeSpans } from "./query-matcher";
import { compileStemScan } from "./stem-scan";
import { compilePinyinScan, type Finder } from "./term-finder";
import { compileTextScan } from "./text-scan";

/** A piece of a query that can make a file related. Its text is folded. */
export interface LooseTerm {
  /** A minor word, like a character, is too common to be worth its other forms or a highlight. */
  kind: "word" | "minor" | "text" | "character" | "pinyin";
  text: string;
  weight: number;
  /** Whether a file is related by having it in its name. */
  matchesFileName: boolean;
}

/**
 * Finds the loose terms, numbered from `firstIndex` on. Single characters and minor words are shown only where
 * nothing else matches: they would speckle every line.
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
