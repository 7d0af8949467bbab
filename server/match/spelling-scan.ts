// Finds a text in its other spellings, each as one match.
import { type CodeUnits, Needle } from "../kernels/code-units";
import type { Gap, SpellingPattern } from "../text/spelling";
import { CJK } from "../text/tokens";
import type { Scan } from "./finder";
import { isBetween, isPartEdge } from "./word-boundaries";

const SPACE = 0x20;
const JOINTS = Array.from("_- ", (character) => character.charCodeAt(0));

/** Returns where the next piece must start. No piece starts with what its gap may hold, so nothing is tried twice. */
function skipGap(gap: Gap, units: CodeUnits, offset: number): number {
  let at = offset;
  if (gap === "joint") return JOINTS.includes(units.charCodeAt(at)) ? at + 1 : at;
  while (units.charCodeAt(at) === SPACE) at++;
  return at;
}

/** `typed` is folded. It is no match itself: where it is not an exact hit, Match case or Whole word has ruled it out. */
export function compileSpellingScan({ pieces, gaps }: SpellingPattern, typed: string): Scan {
  const [first, ...rest] = pieces.map((piece) => new Needle(piece, true));
  const asTyped = new Needle(typed, true);
  const findEnd = (units: CodeUnits, start: number): number => {
    let end = start + first.units.length;
    for (const [index, piece] of rest.entries()) {
      const next = skipGap(gaps[index], units, end);
      if (!units.startsWith(piece, next)) return -1;
      end = next + piece.units.length;
    }
    return end;
  };
  // Words meet by chance: `setUp` in "offset update", and any two characters where one word ends and the next starts.
  const isPair = gaps.length === 1 && gaps[0] === "run";
  const isChance = (units: CodeUnits, start: number, end: number): boolean =>
    (gaps[0] === "joint" && !isPartEdge(units, start)) ||
    (gaps.at(-1) === "joint" && !isPartEdge(units, end)) ||
    (isPair && isBetween(CJK, units, start));
  return ({ units }) =>
    (from, found) => {
      for (let start = units.find(first, from); start >= 0; start = units.find(first, start + 1)) {
        const end = findEnd(units, start);
        if (end < 0 || isChance(units, start, end)) continue;
        if (end - start === typed.length && units.startsWith(asTyped, start)) continue;
        found.start = start;
        found.end = end;
        return true;
      }
      return false;
    };
}
