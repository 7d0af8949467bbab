// Fuzzy matching. The text is split into pieces of which at least one survives the edits, so edit distance is
// computed only around an anchor: an exact occurrence of a piece.
import { isPlainWord, splitForTypos, withinEdits } from "../text/edit-distance";
import { splitIdentifier } from "../text/identifiers";
import type { Scan } from "./file-text";
import { isWordCharacter, findRunEnd, findRunStart } from "./word-boundaries";

const isAtomCharacter = (codePoint: number): boolean => codePoint !== 0x5f && isWordCharacter(codePoint);

/** Returns each anchor's offset, ascending, with the offset at which the whole text would start. */
function findAnchors(form: string, text: string, edits: number): { at: number; start: number }[] {
  const anchors = [];
  for (const piece of splitForTypos(text, edits)) {
    for (let at = form.indexOf(piece.text); at >= 0; at = form.indexOf(piece.text, at + 1))
      anchors.push({ at, start: at - piece.offset });
  }
  return anchors.sort((left, right) => left.at - right.at);
}

/** Matches words and identifier parts within `edits` of a folded text. `original` is the file's unfolded text. */
export function compileTypoScan(text: string, edits: number, original: string): Scan {
  return isPlainWord(text) ? compileWordScan(text, edits, original) : compileSubstringScan(text, edits);
}

function compileWordScan(word: string, edits: number, original: string): Scan {
  return (form, emit, toSource) => {
    let end = 0;
    for (const { at } of findAnchors(form, word, edits)) {
      if (at < end) continue;
      const start = findRunStart(form, at, isAtomCharacter);
      end = findRunEnd(form, at, isAtomCharacter);
      if (withinEdits(form.slice(start, end), word, edits)) {
        if (!emit(start, end)) return;
        continue;
      }
      // Folding removes the capitals that split an identifier, so look at the original text.
      const cased = original.slice(toSource(start), toSource(end));
      let from = start;
      for (const { length } of cased.length === end - start ? splitIdentifier(cased) : []) {
        if (withinEdits(form.slice(from, from + length), word, edits) && !emit(from, from + length)) return;
        from += length;
      }
    }
  };
}

/**
 * For text that is not a single word, such as Chinese or spin_lock: matches the most similar substring around each
 * anchor.
 */
function compileSubstringScan(text: string, edits: number): Scan {
  const shifts = [0, -1, 1, -2, 2].slice(0, 2 * edits + 1);
  const minLength = Math.min(2, text.length);
  const findNearest = (form: string, around: number, covered: number): [number, number] | undefined => {
    for (let allowed = 0; allowed <= edits; allowed++) {
      for (const lengthChange of shifts) {
        for (const shift of shifts) {
          const start = around + shift;
          const substring = start < covered ? "" : form.slice(start, start + text.length + lengthChange);
          const isText =
            substring.length >= minLength && substring.trim() === substring && substring.isWellFormed();
          if (isText && withinEdits(substring, text, allowed)) return [start, start + substring.length];
        }
      }
    }
    return undefined;
  };
  return (form, emit) => {
    let covered = 0;
    for (const { at, start } of findAnchors(form, text, edits)) {
      const match = at < covered ? undefined : findNearest(form, start, covered);
      if (match && !emit(match[0], (covered = match[1]))) return;
    }
  };
}
