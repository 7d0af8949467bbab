import type { Range } from "../../shared/search";
import { CJK, charClass, WORD } from "../text/tokens";
import { resumeScan, type Scan } from "./finder";
import { isBetween, isWordCharacter, findRunEnd, findRunStart } from "./word-boundaries";

const isLetterOfAnyScript = (codePoint: number): boolean =>
  charClass(codePoint) === WORD || charClass(codePoint) === CJK;

/**
 * Matches words that consist of the pieces with any word characters between them. An empty first or last piece leaves
 * that end open. A regular expression would be shorter, but backtracks without bound on a long token.
 */
export function compileWildcardScan(pieces: string[]): Scan {
  const [first, ...rest] = pieces.filter((piece) => piece !== "");
  const openStart = pieces[0] === "";
  const openEnd = pieces.at(-1) === "";
  // CJK text has no spaces to end a word, so a star matches CJK characters only if the pattern contains one.
  const matchesStar = Array.from(pieces.join("")).some(
    (character) => charClass(character.codePointAt(0) ?? 0) === CJK,
  )
    ? isLetterOfAnyScript
    : isWordCharacter;

  const findMatchEnd = (form: string, from: number): number => {
    let at = from;
    for (const [index, piece] of rest.entries()) {
      const window = form.slice(at, findRunEnd(form, at, matchesStar) + piece.length);
      const mustEndWord = !openEnd && index === rest.length - 1;
      let found = window.indexOf(piece);
      while (found >= 0 && mustEndWord && isBetween(WORD, form, at + found + piece.length))
        found = window.indexOf(piece, found + 1);
      if (found < 0) return -1;
      at += found + piece.length;
    }
    return openEnd ? findRunEnd(form, at, isWordCharacter) : at;
  };

  function* scan(form: string, from: number): Generator<Range> {
    for (let at = form.indexOf(first, from), covered = from; at >= 0;) {
      const after = at + first.length;
      let next = at + 1;
      if (
        (openStart || !isBetween(WORD, form, at)) &&
        (openEnd || rest.length > 0 || !isBetween(WORD, form, after))
      ) {
        const end = findMatchEnd(form, after);
        const start =
          openStart && end >= 0
            ? covered + findRunStart(form.slice(covered, at), at - covered, isWordCharacter)
            : at;
        if (end >= 0) yield [start, (covered = end)];
        // After a failure, skip the rest of the word: a later start in it would fail too.
        next = end >= 0 ? end : Math.max(next, findRunEnd(form, after, matchesStar) - first.length + 1);
      }
      at = form.indexOf(first, next);
    }
  }
  return (view) => resumeScan((from) => scan(view.text, from));
}
