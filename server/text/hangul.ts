// Hangul as it is typed. A syllable is an initial consonant, a vowel and perhaps a final, and a vowel or final may take two
// keys. An input method shows each state on the way, and holds a consonant as a final until a vowel claims it: 사용자 passes
// through ㅅ, 사, 상, 사요, 사용 and 사용ㅈ.
import type { Form, Piece } from "./piece";

const FIRST_SYLLABLE = 0xac00;
/** Folding turns a consonant that stands alone into a conjoining initial. These are in the order of `INITIALS`. */
const FIRST_INITIAL = 0x1100;

/** The keys of each part of a syllable, in Unicode's order. */
const INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
const VOWELS = "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ".split(" ");
const FINALS =
  " ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ".split(
    " ",
  );
/** What an input method makes of two consonants in a row, in the order of the finals of two keys. */
const MERGED = "ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ";

/** The keys after the initial, for each syllable that has it. */
const ENDINGS = VOWELS.flatMap((vowel) => FINALS.map((final) => vowel + final));

/** Takes text that is not folded yet, as folding would make some of these the final of the syllable before. */
export function splitMergedInitials(text: string): string {
  const pairs = FINALS.filter((final) => final.length === 2);
  return text.replace(new RegExp(`[${MERGED}]`, "g"), (merged) => pairs[MERGED.indexOf(merged)]);
}

export function hasHangul(text: string): boolean {
  return /\p{sc=Hangul}/u.test(text);
}

/** For folded text. */
export function hasInitial(text: string): boolean {
  return /[\u1100-\u1112]/.test(text);
}

/**
 * One folded character of a query, before `next`, which is empty at the query's end. An initial stands for any syllable that
 * starts with it. The last syllable may be unfinished, and one before an initial may have taken others as its final.
 */
export function varyHangul(text: string, next: string): Piece {
  if (hasInitial(text)) return { text, forms: [[text + listSyllables(text.charCodeAt(0) - FIRST_INITIAL)]] };
  const isLast = next === "";
  if (!/[가-힣]/.test(text) || !(isLast || hasInitial(next))) return { text };

  const index = text.charCodeAt(0) - FIRST_SYLLABLE;
  const final = FINALS[index % FINALS.length];
  const keepOfFinal = (count: number): Form => [
    String.fromCharCode(text.charCodeAt(0) - FINALS.indexOf(final) + FINALS.indexOf(final.slice(0, count))),
    ...Array.from(final.slice(count), (consonant) => listSyllables(INITIALS.indexOf(consonant))),
  ];
  const forms = [
    [isLast ? listSyllables(Math.floor(index / ENDINGS.length), ENDINGS[index % ENDINGS.length]) : text],
    ...(final.length > 0 ? [keepOfFinal(final.length - 1)] : []),
    ...(final.length > 1 && !isLast ? [keepOfFinal(0)] : []),
  ];
  return isLast || forms.length > 1 ? { text, forms } : { text };
}

/** The syllables with an initial whose further keys start with `keys`. */
function listSyllables(initial: number, keys = ""): string {
  const first = FIRST_SYLLABLE + initial * ENDINGS.length;
  return String.fromCharCode(...ENDINGS.flatMap((ending, at) => (ending.startsWith(keys) ? first + at : [])));
}
