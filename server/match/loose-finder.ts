import type { RegionLimit } from "../query/regions";
import type { Pinyin } from "../text/pinyin";
import { type Matches, mergeMatches, TermMatches } from "./cursors";
import { compileTextScan } from "./literal-scan";
import type { MatchOptions } from "./options";
import { compileStemScan } from "./stem-scan";
import { compilePinyinTerm, compileScans, limitToRegions } from "./term-finder";
import type { Subject } from "./views";

/** A piece of a query that can make a file related. Its text is folded. */
export interface LooseTerm {
  /**
   * A "minor" word (a stop word or a single letter) is, like a "character", too common to expand to its other forms
   * or to highlight.
   */
  kind: "word" | "minor" | "identifier" | "text" | "character" | "pinyin";
  text: string;
  weight: number;
  /** Whether having the term in its name is enough to make a file related. */
  matchesFileName: boolean;
  /** From `in:`. A file's name is in no region, so it does not count then. */
  regions?: RegionLimit;
}

/**
 * Compiles a matcher for the loose terms, numbered from `firstIndex`. Weak terms (single characters and minor words)
 * are reported only if nothing else matches in the file: they would put highlights on every line.
 */
export function compileLooseMatcher(
  terms: LooseTerm[],
  firstIndex: number,
  folding: MatchOptions,
  pinyin: Pinyin | undefined,
): (subject: Subject) => Matches {
  const matchers = terms.map(({ kind, text, regions }, position) => {
    const isWord = kind === "word" || kind === "minor";
    const openAnywhere =
      kind === "pinyin"
        ? compilePinyinTerm(text, pinyin)
        : compileScans([isWord ? compileStemScan(text) : compileTextScan(text, true)], folding);
    const open = limitToRegions(openAnywhere, regions);
    return (subject: Subject) =>
      new TermMatches(firstIndex + position, subject.document.units, () => open(subject), true);
  });
  const isWeak = ({ kind, matchesFileName }: LooseTerm): boolean =>
    kind === "minor" || (kind === "character" && !matchesFileName);
  const [strong, weak] = [false, true].map((weakness) =>
    matchers.filter((_, position) => isWeak(terms[position]) === weakness),
  );
  return (subject) => {
    const matches = mergeMatches(strong.map((match) => match(subject)));
    return matches.terms.length > 0 ? matches : mergeMatches(weak.map((match) => match(subject)));
  };
}
