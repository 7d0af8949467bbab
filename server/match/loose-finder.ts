import type { Pinyin } from "../text/pinyin";
import { FOLDED, type MatchOptions } from "./options";
import { mergeSpans } from "./query-matcher";
import { stemScanOf } from "./stem-scan";
import { pinyinScan, type Finder } from "./term-finder";
import { textScan } from "./text-scan";

/** A piece of a query that can make a file related. Its text is folded. */
export interface LooseTerm {
  /** A minor word, like a character, is too common to be worth its other forms or a highlight. */
  kind: "word" | "minor" | "text" | "character" | "pinyin";
  text: string;
  weight: number;
  /** Whether a file is related by having it in its name. */
  names: boolean;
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
  const finders = terms.map(({ kind, text }, place): Finder => {
    const index = firstIndex + place;
    if (kind === "pinyin")
      return (file) => file.spansOf(pinyin ? [pinyinScan(pinyin, text)] : [], index, FOLDED);
    const scanOf = kind === "word" || kind === "minor" ? stemScanOf(text) : () => textScan(text);
    return (file) => file.spansOf([scanOf(file.text)], index, folding);
  });
  const isSlight = ({ kind, names }: LooseTerm): boolean =>
    kind === "minor" || (kind === "character" && !names);
  const [telling, slight] = [false, true].map((wanted) =>
    finders.filter((_, place) => isSlight(terms[place]) === wanted),
  );
  return (file) => {
    const spans = mergeSpans(telling.map((find) => find(file)));
    return spans.length > 0 ? spans : mergeSpans(slight.map((find) => find(file)));
  };
}
