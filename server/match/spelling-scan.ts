// Finds a text in its other spellings, each as one match. A piece is taken at the first place and in the first form that
// fit, and nothing is tried twice, so no query or text can make the scan slow.
import { Needle } from "../kernels/code-units";
import { KATAKANA_DOT, MIDDLE_DOTS } from "../text/kana";
import { type Form, isOptional, type Piece } from "../text/piece";
import { mayStartRuby, skipRuby } from "../text/ruby";
import type { Gap, SpellingPattern } from "../text/spelling";
import { compileChanceTest } from "./chance-matches";
import type { Scan } from "./finder";
import type { View } from "./views";

/** Returns the end of what it matches at `offset`, or -1. */
type Step = (view: View, offset: number) => number;

const JOINTS = Array.from("_- ", (character) => character.charCodeAt(0));
const DOT = new RegExp(KATAKANA_DOT);

/** `typed` is folded. It is no match itself: where it is not an exact hit, Match case or Whole word has ruled it out. */
export function compileSpellingScan(pattern: SpellingPattern, typed: string): Scan {
  const { pieces, gaps } = pattern;
  const findStart = compileStartSearch(pieces[0]);
  const step = inSequence(pieces.map((piece, at) => compilePiece(piece, at > 0 ? gaps[at - 1] : undefined)));
  const asTyped = new Needle(typed, true);
  const isChance = compileChanceTest(pattern);
  return (view) => (from, found) => {
    const { units } = view;
    for (let start = findStart(view, from); start >= 0; start = findStart(view, start + 1)) {
      const end = step(view, start);
      if (end < 0 || isChance(units, start, end)) continue;
      if (end - start === typed.length && units.startsWith(asTyped, start)) continue;
      found.start = start;
      found.end = end;
      return true;
    }
    return false;
  };
}

/** The search returns the first offset from `from` on where the piece may start, or -1. */
function compileStartSearch({ text, forms }: Piece): (view: View, from: number) => number {
  if (!forms) {
    const needle = new Needle(text, true);
    return ({ units }, from) => units.find(needle, from);
  }
  const firsts = new RegExp(`[${forms.map(([first]) => first).join("")}]`, "g");
  return (view, from) => {
    firsts.lastIndex = from;
    return firsts.test(view.text) ? firsts.lastIndex - 1 : -1;
  };
}

/** Matches the gap before a piece, and the piece. */
function compilePiece(piece: Piece, gap: Gap | undefined): Step {
  if (!piece.forms) {
    const needle = new Needle(piece.text, true);
    return afterGap(gap, ({ units }, at) => (units.startsWith(needle, at) ? at + needle.units.length : -1));
  }
  const forms = piece.forms.filter((form) => form.length > 0).map((form) => compileForm(form, gap));
  const mayBeAbsent = isOptional(piece);
  return (view, offset) => {
    for (const form of forms) {
      const end = form(view, offset);
      if (end >= 0) return end;
    }
    return mayBeAbsent ? offset : -1;
  };
}

/** The gap may also stand within the form: 비밀번홉 is on the way to 비밀번호 변경. */
function compileForm(form: Form, gap: Gap | undefined): Step {
  return inSequence(
    form.map((choices) => {
      const members = new Set(Array.from(choices, (character) => character.charCodeAt(0)));
      return afterGap(gap, ({ units }, at) => (members.has(units.charCodeAt(at)) ? at + 1 : -1));
    }),
  );
}

function inSequence(steps: Step[]): Step {
  return (view, offset) => {
    let end = offset;
    for (let at = 0; at < steps.length && end >= 0; at++) end = steps[at](view, end);
    return end;
  };
}

function afterGap(gap: Gap | undefined, step: Step): Step {
  if (gap === undefined) return step;
  if (gap === "joint")
    return (view, at) => step(view, JOINTS.includes(view.units.charCodeAt(at)) ? at + 1 : at);
  return (view, offset) => {
    for (let at = offset; at >= 0; at = skipFiller(view, at)) {
      const end = step(view, at);
      if (end >= 0) return end;
    }
    return -1;
  };
}

/** Matches one space, middle dot or piece of ruby. */
const skipFiller: Step = (view, offset) => {
  const { units } = view;
  const character = String.fromCharCode(units.charCodeAt(offset));
  const end = !units.isAscii && mayStartRuby(character) ? skipRuby(view.text, offset) : offset;
  if (end > offset) return end;
  if (character === " ") return offset + 1;
  return MIDDLE_DOTS.includes(character) && DOT.test(units.slice(offset - 1, offset + 2)) ? offset + 1 : -1;
};
