// A spelling pattern is a text cut at the places where it can be written in another way.
import { varyHangul } from "./hangul";
import { splitIdentifier } from "./identifiers";
import { KANA_WORD, KATAKANA_DOT, varyKanaWord } from "./kana";
import type { Piece } from "./piece";
import { type CharacterClass, CJK, SPACE, SYMBOL, type Token, tokenize, WORD } from "./tokens";

/**
 * What may stand between two pieces. A "joint" lies between the parts of an identifier, and is nothing, an underscore,
 * a hyphen or a space. The others are any spaces and ruby, or a middle dot between katakana: "run" between two CJK
 * characters that were typed together, where these are rare, and "space" elsewhere beside CJK and wherever one was typed.
 */
export type Gap = "joint" | "run" | "space";

export interface SpellingPattern {
  /** The first is never optional, nor are two in a row. */
  pieces: Piece[];
  /** One fewer than the pieces. */
  gaps: Gap[];
}

interface Fragment extends Piece {
  class: CharacterClass;
}

const KANA_WORD_OR_CHARACTER = new RegExp(`(${KANA_WORD})|.`, "gu");
/** A longer query is a sentence. Each of its variants costs a lookup, and its pairs find it well enough. */
const MAX_VARIED_LENGTH = 64;

/** Takes folded text that has kept its ASCII capitals. */
export function toSpellingPattern(text: string): SpellingPattern {
  // What stands around a name belongs to its style, as in `--max-count` and `_maxCount`.
  const bare = text.replace(/^[-_]+(?=[a-z])|(?<=[a-z])_+$/gi, "");
  const fragments = splitFragments(bare.replace(new RegExp(KATAKANA_DOT, "g"), " "));
  const pieces: Piece[] = [];
  const gaps: Gap[] = [];
  let typedGap: Gap | undefined;
  for (const [at, fragment] of fragments.entries()) {
    const before = at > 0 ? fragments[at - 1] : undefined;
    if (/^(?:_+|[- ])$/.test(fragment.text) && areParts(before, fragments.at(at + 1))) typedGap = "joint";
    else if (fragment.class === SPACE) typedGap = "space";
    else {
      const gap = before && (typedGap ?? findGap(before, fragment));
      if (gap) gaps.push(gap);
      if (gap || !before) pieces.push({ text: "", forms: fragment.forms });
      pieces[pieces.length - 1].text += fragment.text.toLowerCase();
      typedGap = undefined;
    }
  }
  return { pieces, gaps };
}

/** Whether it can be written in other letters. */
export function isVaried({ pieces }: SpellingPattern): boolean {
  return pieces.some(({ forms }) => forms);
}

/** CJK characters, parts of identifiers, runs of symbols or of underscores, and one space for any that are between. */
function splitFragments(text: string): Fragment[] {
  const tokens = tokenize(text);
  return tokens.flatMap((token, at): Fragment[] => {
    const isApart = at > 0 && tokens[at - 1].start + tokens[at - 1].text.length < token.start;
    const fragments: Fragment[] =
      token.class === WORD
        ? token.text.split(/(_+)/).flatMap(splitWord)
        : token.class === CJK
          ? splitRun(token, text).map((piece) => ({ ...piece, class: CJK }))
          : [token];
    return isApart ? [{ text: " ", class: SPACE }, ...fragments] : fragments;
  });
}

function splitRun({ text: run, start }: Token, query: string): Piece[] {
  if (query.length > MAX_VARIED_LENGTH) return Array.from(run, (text) => ({ text }));
  return Array.from(run.matchAll(KANA_WORD_OR_CHARACTER)).flatMap(({ 0: text, 1: kanaWord, index }) => {
    if (!kanaWord) return varyHangul(text, query.charAt(start + index + text.length));
    // One kana is no word, and its twin is in every file.
    return query.length > 1 ? varyKanaWord(text) : { text };
  });
}

function splitWord(word: string): Fragment[] {
  if (word.startsWith("_")) return [{ text: word, class: SYMBOL }];
  const parts = splitIdentifier(word);
  return (parts.join("") === word ? parts : [word]).map((text) => ({ text, class: WORD }));
}

/** Two numbers are not: 10-20 is no spelling of 1020. */
function areParts(left: Fragment | undefined, right: Fragment | undefined): boolean {
  return left?.class === WORD && right?.class === WORD && /\D/.test(left.text + right.text);
}

function findGap(left: Fragment, right: Fragment): Gap | undefined {
  if (left.class === CJK && right.class === CJK) return "run";
  if (left.class === CJK || right.class === CJK) return "space";
  return areParts(left, right) ? "joint" : undefined;
}
