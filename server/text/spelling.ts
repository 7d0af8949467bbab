// A spelling pattern is a text cut at the places where it can be written in another way.
import { splitIdentifier } from "./identifiers";
import { type CharacterClass, CJK, SPACE, SYMBOL, tokenize, WORD } from "./tokens";

/**
 * What may stand between two pieces. A "joint" lies between the parts of an identifier, and is nothing, an underscore,
 * a hyphen or a space. The others are any number of spaces: "run" between two CJK characters that were typed together,
 * where spaces are rare, and "space" elsewhere beside CJK and wherever one was typed.
 */
export type Gap = "joint" | "run" | "space";

export interface SpellingPattern {
  /** In lower case. */
  pieces: string[];
  /** One fewer than the pieces. */
  gaps: Gap[];
}

interface Fragment {
  text: string;
  class: CharacterClass;
}

/** Takes folded text that has kept its ASCII capitals. */
export function toSpellingPattern(text: string): SpellingPattern {
  // What stands around a name belongs to its style, as in `--max-count` and `_maxCount`.
  const fragments = splitFragments(text.replace(/^[-_]+(?=[a-z])|(?<=[a-z])_+$/gi, ""));
  const pieces: string[] = [];
  const gaps: Gap[] = [];
  let typedGap: Gap | undefined;
  for (const [at, fragment] of fragments.entries()) {
    const before = at > 0 ? fragments[at - 1] : undefined;
    if (/^(?:_+|[- ])$/.test(fragment.text) && areParts(before, fragments.at(at + 1))) typedGap = "joint";
    else if (fragment.class === SPACE) typedGap = "space";
    else {
      const gap = before && (typedGap ?? findGap(before, fragment));
      if (gap) gaps.push(gap);
      if (gap || !before) pieces.push("");
      pieces[pieces.length - 1] += fragment.text.toLowerCase();
      typedGap = undefined;
    }
  }
  return { pieces, gaps };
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
          ? Array.from(token.text, (character) => ({ text: character, class: CJK }))
          : [token];
    return isApart ? [{ text: " ", class: SPACE }, ...fragments] : fragments;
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
