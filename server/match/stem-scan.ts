import { isPartBoundary, MIN_PREFIX_LENGTH, stemWord, stemPrefix } from "../text/identifiers";
import type { Scan } from "./file-text";
import { isWordCharacter } from "./word-boundaries";

/**
 * Matches words and identifier parts that have the stem of a folded word or, if it is long enough, start with it. The
 * result takes a file's original text and returns the scan for that file.
 */
export function compileStemScan(word: string): (original: string) => Scan {
  const cache = new Map<string, boolean>();
  const stem = stemWord(word);
  const prefix = stemPrefix(word);
  const isLetter = (unit: number): boolean => unit > 0 && unit !== 0x5f && isWordCharacter(unit);
  const isWordForm = (found: string): boolean => {
    const result =
      cache.get(found) ??
      (stemWord(found) === stem || (word.length >= MIN_PREFIX_LENGTH && found.startsWith(word)));
    cache.set(found, result);
    return result;
  };
  return (original) => (form, emit, toSource) => {
    const isBoundary = (offset: number): boolean => {
      if (!isLetter(form.charCodeAt(offset - 1)) || !isLetter(form.charCodeAt(offset))) return true;
      // Folding removes the capitals that split an identifier, so look at the original text.
      const at = toSource(offset);
      return isPartBoundary(
        original.charCodeAt(at - 1),
        original.charCodeAt(at),
        original.charCodeAt(at + 1),
      );
    };
    for (let start = form.indexOf(prefix), end = 0; start >= 0; start = form.indexOf(prefix, end)) {
      end = start + prefix.length;
      if (!isBoundary(start)) continue;
      while (!isBoundary(end)) end++;
      if (isWordForm(form.slice(start, end)) && !emit(start, end)) return;
    }
  };
}
