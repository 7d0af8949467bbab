import type { Term } from "../query/syntax";
import { fold, foldCharacters } from "../text/fold";
import type { Pinyin } from "../text/pinyin";
import { formsOfTerm, type FileText, type Scan } from "./file-text";
import { nearSpans } from "./near";
import { FOLDED, type MatchOptions } from "./options";
import type { Span } from "./spans";
import { phraseScan, textScan } from "./text-scan";
import { typoScan } from "./typo-scan";
import { wildcardScan } from "./wildcard-scan";

/** A term's matches in a file, by start. */
export type Finder = (file: FileText) => Span[];

export function pinyinScan(pinyin: Pinyin, letters: string): Scan {
  return (form, emit) => void pinyin.find(form, letters).every((range) => emit(...range));
}

/** The forms of several texts that are matched together: all composed, then all loose if that differs. */
function formsOfEach(texts: string[], options: MatchOptions): string[][] {
  if (options.caseSensitive) return [texts];
  const composed = texts.map((text) => fold(text, options));
  const loose = texts.map((text) => foldCharacters(text, options));
  return loose.every((text, index) => text === composed[index]) ? [loose] : [composed, loose];
}

/** For any term but a regular expression, which runs on a thread of its own. */
export function finderOf(
  term: Exclude<Term, { kind: "regex" }>,
  index: number,
  options: MatchOptions,
  pinyin?: Pinyin,
): Finder {
  const by =
    (scans: Scan[]): Finder =>
    (file) =>
      file.spansOf(scans, index, options);
  const textScans = (text: string): Scan[] => formsOfTerm(text, options).map(textScan);
  switch (term.kind) {
    case "text":
      return by(textScans(term.text));
    case "wildcard":
      return by([...textScans(term.text), ...formsOfEach(term.pieces, options).map(wildcardScan)]);
    case "typo": {
      const [text] = formsOfTerm(term.text, options);
      return (file) => by([typoScan(text, term.edits, file.text)])(file);
    }
    case "pinyin":
      // Readings are known for folded text only, and letters say nothing of case or variant.
      return (file) => file.spansOf(pinyin ? [pinyinScan(pinyin, term.letters)] : [], index, FOLDED);
    case "phrase": {
      const { words, slop: slack } = term;
      if (slack === undefined || words.length === 1) return by(formsOfEach(words, options).map(phraseScan));
      return (file) =>
        nearSpans(
          file.text,
          words,
          (word, place) => file.spansOf(textScans(word), place, options),
          slack,
        ).map((span) => ({ ...span, term: index }));
    }
  }
}
