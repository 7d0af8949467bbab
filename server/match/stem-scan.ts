import { type CodeUnits, Needle } from "../kernels/code-units";
import { MIN_PREFIX_LENGTH, stemWord, stemPrefix } from "../text/identifiers";
import type { Scan } from "./finder";
import { isPartEdge } from "./word-boundaries";

/** Matches words and identifier parts that have the stem of a folded word or, if it is long enough, start with it. */
export function compileStemScan(word: string): Scan {
  const stem = stemWord(word);
  const prefix = new Needle(stemPrefix(word), true);
  const whole = new Needle(word, true);
  const sharesStem = new Map<string, boolean>();
  const isWordForm = (units: CodeUnits, start: number, end: number): boolean => {
    const mayBeWord =
      word.length >= MIN_PREFIX_LENGTH ? end - start >= word.length : end - start === word.length;
    if (mayBeWord && units.startsWith(whole, start)) return true;
    const form = units.slice(start, end);
    let result = sharesStem.get(form);
    if (result === undefined) sharesStem.set(form, (result = stemWord(form) === stem));
    return result;
  };
  return ({ units }) =>
    (from, found) => {
      for (let start = units.find(prefix, from), end; start >= 0; start = units.find(prefix, end)) {
        end = start + prefix.units.length;
        if (!isPartEdge(units, start)) continue;
        while (!isPartEdge(units, end)) end++;
        if (!isWordForm(units, start, end)) continue;
        found.start = start;
        found.end = end;
        return true;
      }
      return false;
    };
}
