import { tokenize, WORD } from "./tokens";

/**
 * Whether at most `edits` insertions, deletions, substitutions or adjacent transpositions turn one text into
 * the other. Unlike a full distance table, it rejects dissimilar words after a few characters, which matters
 * because a typo is compared with a whole vocabulary.
 */
export function withinEdits(left: string, right: string, edits: number): boolean {
  return withinEditsFrom(left, 0, right, 0, edits);
}

function withinEditsFrom(left: string, i: number, right: string, j: number, edits: number): boolean {
  if (Math.abs(left.length - i - (right.length - j)) > edits) return false;
  while (i < left.length && left.charCodeAt(i) === right.charCodeAt(j)) {
    i++;
    j++;
  }
  if (i >= left.length || j >= right.length) return true;
  if (edits === 0) return false;
  const swapped =
    left.charCodeAt(i) === right.charCodeAt(j + 1) && left.charCodeAt(i + 1) === right.charCodeAt(j);
  return (
    withinEditsFrom(left, i + 1, right, j + 1, edits - 1) ||
    withinEditsFrom(left, i + 1, right, j, edits - 1) ||
    withinEditsFrom(left, i, right, j + 1, edits - 1) ||
    (swapped && withinEditsFrom(left, i + 2, right, j + 2, edits - 1))
  );
}

/** Whether the text is one word token without underscores. Only such words can be looked up with typos. */
export function isPlainWord(text: string): boolean {
  const token = tokenize(text).at(0);
  return token?.text === text && token.class === WORD && !text.includes("_");
}

/**
 * Splits a text into pieces, of which at least one is left intact by any `edits` edits. One character is
 * skipped between pieces, so that a transposition cannot damage two. A text too short for that is split into
 * its characters.
 */
export function splitForTypos(text: string, edits: number): { text: string; offset: number }[] {
  const characters = Array.from(text);
  const hasRoom = characters.length > 2 * edits;
  const count = hasRoom ? edits + 1 : characters.length;
  const gap = hasRoom ? 1 : 0;
  const pieceStart = (piece: number): number => Math.floor((piece * (characters.length + gap)) / count);
  return Array.from({ length: count }, (_, piece) => ({
    text: characters.slice(pieceStart(piece), pieceStart(piece + 1) - gap).join(""),
    offset: characters.slice(0, pieceStart(piece)).join("").length,
  }));
}
