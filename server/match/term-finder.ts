import { toAlphabet } from "../documents/reading/reading";
import type { RegionLimit } from "../query/regions";
import { listVisibleForms, type Term } from "../query/syntax";
import { fold, foldCharacters, foldedForms } from "../text/fold";
import type { Pinyin, PinyinReading } from "../text/pinyin";
import { compileDefinitionFinder } from "./definition-finder";
import {
  addHiddenMatches,
  findEarliest,
  findInViews,
  type Finder,
  FINDS_NOTHING,
  mapToSource,
  resumeScan,
  type Scan,
} from "./finder";
import { compilePhraseScan, compileTextScan } from "./literal-scan";
import { findNear } from "./near";
import { FOLDED, type MatchOptions } from "./options";
import { keepInRegions } from "./regions";
import { compileTypoScan } from "./typo-scan";
import type { Subject, ViewedText } from "./views";
import { compileWildcardScan } from "./wildcard-scan";
import type { WordEdges } from "./word-edges";

/** Given `edges`, the finder gives whole words only. */
export type CompiledTerm = (subject: Subject, edges?: WordEdges) => Finder;

/** Always folds: pinyin readings exist only for folded text, and pinyin specifies neither case nor Han variant. */
export function compilePinyinTerm(
  letters: string,
  pinyin: Pinyin | undefined,
  reading?: PinyinReading,
): CompiledTerm {
  const scans: Scan[] = pinyin
    ? [
        (view) =>
          view.units.isAscii
            ? FINDS_NOTHING
            : resumeScan((from) => pinyin.find(view.text, letters, from, reading)),
      ]
    : [];
  return compileScans(scans, FOLDED);
}

/** `text` is given if the scans match only its characters, whatever stands around them. */
export function compileScans(scans: Scan[], options: MatchOptions, text?: string): CompiledTerm {
  const alphabet = text === undefined ? undefined : toAlphabet(text);
  const open = (viewed: ViewedText, edges?: WordEdges): Finder => {
    const find = findInViews(viewed, scans, options);
    return edges ? edges.keepWholeWords(find) : find;
  };
  return (subject, edges) => {
    const findWritten = open(subject.written, edges);
    const reading = subject.openReading(options);
    if (!reading || (alphabet && !edges && !reading.mayHide(alphabet))) return findWritten;
    const findRead = mapToSource(
      open(subject.viewReading(reading), edges?.forReading(reading.units)),
      reading.map,
    );
    return addHiddenMatches(findWritten, findRead, () => (subject.hasHiddenMatch = true));
  };
}

export function limitToRegions(open: CompiledTerm, limit: RegionLimit | undefined): CompiledTerm {
  return limit ? (subject, edges) => keepInRegions(open(subject, edges), subject.document, limit) : open;
}

/** Folds texts that are matched together. Returns their composed forms, then the uncomposed ones if any differs. */
function foldTogether(texts: string[], options: MatchOptions): string[][] {
  if (options.caseSensitive) return [texts];
  const composed = texts.map((text) => fold(text, options));
  const uncomposed = texts.map((text) => foldCharacters(text, options));
  return uncomposed.every((text, index) => text === composed[index]) ? [uncomposed] : [composed, uncomposed];
}

type ScannedTerm = Exclude<Term, { kind: "regex" }>;

/** Compiles any term except a regular expression. */
export function compileTerm(term: ScannedTerm, options: MatchOptions, pinyin?: Pinyin): CompiledTerm {
  const forms = options.caseSensitive ? [term] : listVisibleForms(term);
  const [open, ...others] = forms.map((form) => compileUnlimited(form, options, pinyin));
  const openAll: CompiledTerm = (subject, edges) =>
    findEarliest([open, ...others].map((openForm) => openForm(subject, edges)));
  return limitToRegions(others.length > 0 ? openAll : open, term.regions);
}

function compileUnlimited(term: ScannedTerm, options: MatchOptions, pinyin?: Pinyin): CompiledTerm {
  const ignoresCase = !options.caseSensitive;
  const listForms = (text: string): string[] => (ignoresCase ? foldedForms(text, options) : [text]);
  const compileTextScans = (text: string): Scan[] =>
    listForms(text).map((form) => compileTextScan(form, ignoresCase));
  switch (term.kind) {
    case "text":
      return compileScans(compileTextScans(term.text), options, term.text);
    case "wildcard":
      return compileScans(
        [...compileTextScans(term.text), ...foldTogether(term.pieces, options).map(compileWildcardScan)],
        options,
      );
    case "typo":
      return compileScans([compileTypoScan(listForms(term.text)[0], term.edits)], options);
    case "pinyin":
      return compilePinyinTerm(term.letters, pinyin);
    case "definition": {
      const { parts, edits, literal } = term;
      const pieces = parts[parts.length - 1];
      const longest = pieces.reduce((left, right) => (right.length > left.length ? right : left));
      const openClue = compileScans(
        edits ? [compileTypoScan(listForms(longest)[0], edits)] : compileTextScans(longest),
        options,
      );
      const openLiteral = compileScans(compileTextScans(literal), options);
      const openDefinitions = compileDefinitionFinder(term, options);
      return (subject, edges) =>
        findEarliest([
          openLiteral(subject, edges),
          openDefinitions(subject.document, longest === "" ? undefined : openClue(subject)),
        ]);
    }
    case "phrase": {
      const { words, slop } = term;
      if (slop === undefined || words.length === 1)
        return compileScans(
          foldTogether(words, options).map((form) => compilePhraseScan(form, ignoresCase)),
          options,
          words.join(" "),
        );
      const distinct = [...new Set(words)];
      const required = distinct.map((word) => words.filter((other) => other === word).length);
      const compiled = distinct.map((word) =>
        limitToRegions(compileScans(compileTextScans(word), options), term.regions),
      );
      return (subject, edges) =>
        findNear(
          subject.document.units,
          compiled.map((open) => () => open(subject, edges)),
          required,
          slop,
        );
    }
  }
}
