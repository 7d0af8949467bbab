import { WORD } from "../../text/characters";
import { tokensOf } from "../../text/tokens";

/** One token of word characters with no underscore: what an index can look up with typos. */
export function isPlainWord(text: string): boolean {
  const token = tokensOf(text).at(0);
  return token?.text === text && token.class === WORD && !text.includes("_");
}

/**
 * Pieces of a text of which at least one survives so many edits. A character is left out between each two, so that
 * not even a swap spoils two. Of a text too short for that, one of its characters must be left.
 */
export function typoPiecesOf(text: string, edits: number): { text: string; offset: number }[] {
  const characters = Array.from(text);
  const hasRoom = characters.length > 2 * edits;
  const count = hasRoom ? edits + 1 : characters.length;
  const gap = hasRoom ? 1 : 0;
  const startOf = (piece: number): number => Math.floor((piece * (characters.length + gap)) / count);
  return Array.from({ length: count }, (_, piece) => ({
    text: characters.slice(startOf(piece), startOf(piece + 1) - gap).join(""),
    offset: characters.slice(0, startOf(piece)).join("").length,
  }));
}
