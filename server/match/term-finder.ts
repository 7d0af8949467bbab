import type { Term } from "../query/syntax";
import { fold, foldCharacters } from "../text/fold";
import type { Pinyin } from "../text/pinyin";
import { foldTerm, type FileText, type Scan } from "./file-text";
import { findNearSpans } from "./near";
import { FOLDED, type MatchOptions } from "./options";
import type { Span } from "./spans";
import { compilePhraseScan, compileTextScan } from "./text-scan";
import { compileTypoScan } from "./typo-scan";
import { compileWildcardScan } from "./wildcard-scan";

/** Returns a term's matches in a file, sorted by start. */
export type Finder = (file: FileText) => Span[];

export function compilePinyinScan(pinyin: Pinyin, letters: string): Scan {
  return (form, emit) => void pinyin.find(form, letters).every((range) => emit(...range));
}

/** Folds texts that are matched together. Returns their composed forms, then the uncomposed ones if any differs. */
function foldTogether(texts: string[], options: MatchOptions): string[][] {
  if (options.caseSensitive) return [texts];
  const composed = texts.map((text) => fold(text, options));
  const uncomposed = texts.map((text) => foldCharacters(text, options));
  return uncomposed.every((text, index) => text === composed[index]) ? [uncomposed] : [composed, uncomposed];
}

/** Compiles any term except a regular expression, which runs on a worker thread. */
export function compileFinder(
  term: Exclude<Term, { kind: "regex" }>,
  index: number,
  options: MatchOptions,
  pinyin?: Pinyin,
): Finder {
  const toFinder =
    (scans: Scan[]): Finder =>
    (file) =>
      file.findSpans(scans, index, options);
  const compileTextScans = (text: string): Scan[] => foldTerm(text, options).map(compileTextScan);
  switch (term.kind) {
    case "text":
      return toFinder(compileTextScans(term.text));
    case "wildcard":
      return toFinder([
        ...compileTextScans(term.text),
        ...foldTogether(term.pieces, options).map(compileWildcardScan),
      ]);
    case "typo": {
      const [text] = foldTerm(term.text, options);
      return (file) => toFinder([compileTypoScan(text, term.edits, file.text)])(file);
    }
    case "pinyin":
      // Always fold: pinyin readings exist only for folded text, and pinyin specifies neither case nor Han variant.
      return (file) => file.findSpans(pinyin ? [compilePinyinScan(pinyin, term.letters)] : [], index, FOLDED);
    case "phrase": {
      const { words, slop } = term;
      if (slop === undefined || words.length === 1)
        return toFinder(foldTogether(words, options).map(compilePhraseScan));
      return (file) =>
        findNearSpans(
          file.text,
          words,
          (word, wordIndex) => file.findSpans(compileTextScans(word), wordIndex, options),
          slop,
        ).map((span) => ({ ...span, term: index }));
    }
  }
}
