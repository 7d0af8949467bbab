// Fuzzy matching. The text is split into pieces of which at least one survives the edits, so edit distance is
// computed only around an anchor: an exact occurrence of a piece.
import type { Range } from "../../shared/search";
import { isPlainWord, splitForTypos, withinEdits } from "../text/edit-distance";
import { splitIdentifier } from "../text/identifiers";
import { resumeScan, type Scan } from "./finder";
import type { View } from "./views";
import { isWordCharacter, findRunEnd, findRunStart } from "./word-boundaries";

const isAtomCharacter = (codePoint: number): boolean => codePoint !== 0x5f && isWordCharacter(codePoint);

/** Yields each anchor's offset, ascending, with the offset at which the whole text would start. */
function* findAnchors(
  form: string,
  text: string,
  edits: number,
  from: number,
): Generator<{ at: number; start: number }> {
  const pieces = splitForTypos(text, edits).map((piece) => ({
    ...piece,
    at: form.indexOf(piece.text, from),
  }));
  for (let left; (left = pieces.filter(({ at }) => at >= 0)).length > 0;) {
    const next = left.reduce((first, piece) => (piece.at < first.at ? piece : first));
    yield { at: next.at, start: next.at - next.offset };
    next.at = next.at < form.length ? form.indexOf(next.text, next.at + 1) : -1;
  }
}

/** Matches words and identifier parts within `edits` of a folded text. */
export function compileTypoScan(text: string, edits: number): Scan {
  const scan = isPlainWord(text) ? scanWords : scanSubstrings;
  return (view) => resumeScan((from) => scan(view, text, edits, from));
}

function* scanWords(
  { text: form, units }: View,
  word: string,
  edits: number,
  from: number,
): Generator<Range> {
  let end = 0;
  for (const { at } of findAnchors(form, word, edits, from)) {
    if (at < end) continue;
    let start = findRunStart(form, at, isAtomCharacter);
    end = findRunEnd(form, at, isAtomCharacter);
    // The units have the capitals that split an identifier.
    const parts = withinEdits(form.slice(start, end), word, edits)
      ? [form.slice(start, end)]
      : splitIdentifier(units.slice(start, end));
    for (const { length } of parts) {
      if (start >= from && withinEdits(form.slice(start, start + length), word, edits))
        yield [start, start + length];
      start += length;
    }
  }
}

/**
 * For text that is not a single word, such as Chinese or spin_lock: matches the most similar substring around each
 * anchor.
 */
function* scanSubstrings({ text: form }: View, text: string, edits: number, from: number): Generator<Range> {
  const shifts = [0, -1, 1, -2, 2].slice(0, 2 * edits + 1);
  const minLength = Math.min(2, text.length);
  const findNearest = (around: number, covered: number): Range | undefined => {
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
  let covered = from;
  for (const { at, start } of findAnchors(form, text, edits, from)) {
    const match = at < covered ? undefined : findNearest(start, covered);
    if (!match) continue;
    covered = match[1];
    yield match;
  }
}
