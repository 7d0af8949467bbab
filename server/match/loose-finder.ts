import type { RegionLimit } from "../query/regions";
import type { Pinyin, PinyinReading } from "../text/pinyin";
import type { SpellingPattern } from "../text/spelling";
import { type Matches, mergeMatches, TermMatches } from "./cursors";
import { skipImages } from "./images";
import { compileTextScan } from "./literal-scan";
import type { MatchOptions } from "./options";
import { compileSpellingScan } from "./spelling-scan";
import { compileStemScan } from "./stem-scan";
import { type CompiledTerm, compilePinyinTerm, compileScans, limitToRegions } from "./term-finder";
import type { Subject } from "./views";

/** A piece of a query that can make a file related. Its text is folded. */
export interface LooseTerm {
  /**
   * A "minor" word (a stop word or a single letter) is, like a "character", too common to expand to its other forms
   * or to highlight.
   */
  kind: "word" | "minor" | "identifier" | "text" | "character" | "pinyin" | "spelling";
  text: string;
  weight: number;
  /** Whether having the term in its name is enough to make a file related. */
  matchesFileName: boolean;
  /** From `in:`. A file's name is in no region, so it does not count then. */
  regions?: RegionLimit;
  /** A single character that does not make a file related by itself. */
  isInsufficient?: boolean;
  /** For "pinyin". */
  reading?: PinyinReading;
  /** For a "spelling", which is `text` in any other form. */
  pattern?: SpellingPattern;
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
  const matchers = terms.map((term, position) => {
    const open = limitToRegions(compileLooseTerm(term, folding, pinyin), term.regions);
    return (subject: Subject) =>
      new TermMatches(
        firstIndex + position,
        subject.document.units,
        () => skipImages(open(subject), subject.document),
        !subject.openReading(folding)?.joinsLines,
      );
  });
  const isWeak = ({ kind, matchesFileName, isInsufficient = false }: LooseTerm): boolean =>
    isInsufficient || kind === "minor" || (kind === "character" && !matchesFileName);
  const [strong, weak] = [false, true].map((weakness) =>
    matchers.filter((_, position) => isWeak(terms[position]) === weakness),
  );
  return (subject) => {
    const matches = mergeMatches(strong.map((match) => match(subject)));
    if (matches.terms.length > 0) return matches;
    const weakMatches = mergeMatches(weak.map((match) => match(subject)));
    const found = weakMatches.terms;
    return found.length === 1 && terms[found[0] - firstIndex].isInsufficient ? mergeMatches([]) : weakMatches;
  };
}

function compileLooseTerm(
  { kind, text, reading, pattern }: LooseTerm,
  folding: MatchOptions,
  pinyin: Pinyin | undefined,
): CompiledTerm {
  if (kind === "pinyin") return compilePinyinTerm(text, pinyin, reading);
  if (pattern) return compileScans([compileSpellingScan(pattern, text)], folding);
  const isWord = kind === "word" || kind === "minor";
  return isWord
    ? compileScans([compileStemScan(text)], folding)
    : compileScans([compileTextScan(text, true)], folding, text);
}
