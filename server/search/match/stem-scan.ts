import { isPartBoundary, SHORTEST_PREFIX, stemOf, stemPrefixOf } from "../../text/words";
import type { Scan } from "./file-text";
import { isWordCharacter } from "./word-edges";

/** Words, and parts of identifiers, that are forms of a folded word. `original` is the file's own text. */
export function stemScan(word: string, original: string): Scan {
  const stem = stemOf(word);
  const prefix = stemPrefixOf(word);
  const isLetter = (unit: number): boolean => unit > 0 && unit !== 0x5f && isWordCharacter(unit);
  return (form, emit, source) => {
    const isEdge = (offset: number): boolean => {
      if (!isLetter(form.charCodeAt(offset - 1)) || !isLetter(form.charCodeAt(offset))) return true;
      // Only the original has the capitals that part an identifier.
      const at = source(offset);
      return isPartBoundary(
        original.charCodeAt(at - 1),
        original.charCodeAt(at),
        original.charCodeAt(at + 1),
      );
    };
    for (let start = form.indexOf(prefix), end = 0; start >= 0; start = form.indexOf(prefix, end)) {
      end = start + prefix.length;
      if (!isEdge(start)) continue;
      while (!isEdge(end)) end++;
      const found = form.slice(start, end);
      const isForm =
        found === word ||
        stemOf(found) === stem ||
        (word.length >= SHORTEST_PREFIX && found.startsWith(word));
      if (isForm && !emit(start, end)) return;
    }
  };
}
