// The other ways to write a word in kana. A word is a run of one script with its long vowel marks. Most rules need a word
// of some length, since short words that differ so are different words: ビル and ビール.
import type { Form, Piece } from "./piece";

const LONG_VOWEL = "ー";
/** Bodies of regex character classes: the letters that have a twin in the other script. */
export const HIRAGANA = "ぁ-ゖ";
export const KATAKANA = "ァ-ヶ";
export const KANA_WORD = `[${HIRAGANA}][${HIRAGANA}ー]*|[${KATAKANA}][${KATAKANA}ー]*`;
export const MIDDLE_DOTS = "・゠=";
/** It divides the words of a compound or a name, which are also written together or with a space. */
export const KATAKANA_DOT = `(?<=[${KATAKANA}ー])[${MIDDLE_DOTS}](?=[${KATAKANA}])`;

const SCRIPT_DISTANCE = 0x60;
const MIN_VARIED_LENGTH = 3;
/** From this many letters on, a long vowel is optional anywhere, as in マネージャー. Otherwise only from the fourth place. */
const MIN_LONG_WORD_LETTERS = 4;

const SMALL = "ァィゥェォャュョッ";
const LARGE = "アイウエオヤユヨツ";
const V_SYLLABLES = [
  ["ヴァ", "バ"],
  ["ヴィ", "ビ"],
  ["ヴェ", "ベ"],
  ["ヴォ", "ボ"],
  ["ヴ", "ブ"],
];
/** The letter that may stand for a long vowel mark, and the letters after which it may: メイル, ウィンドウ. */
const LENGTHENERS = [
  { vowel: "イ", after: "エェケゲセゼテデネヘベペメレ" },
  { vowel: "ウ", after: "オォコゴソゾトドノホボポモヨョロ" },
];
/** A letter by itself between Han or digits, as in 1か月 and 霞ヶ関, with what else it is written as. */
const LINKING_LETTERS: Partial<Record<string, string>> = {
  カ: "カかヵケヶ",
  ヵ: "カかヵケヶ",
  ケ: "ケけヶヵカかが",
  ヶ: "ケヶヵカかが",
  ガ: "ガがケヶ",
};

const shift = (letter: string, by: number): string => String.fromCharCode(letter.charCodeAt(0) + by);

export function hasKana(text: string): boolean {
  return new RegExp(KANA_WORD).test(text);
}

function toKatakana(text: string): string {
  return text.replace(new RegExp(`[${HIRAGANA}]`, "g"), (letter) => shift(letter, SCRIPT_DISTANCE));
}

function inBothScripts(katakana: string): string {
  return katakana === LONG_VOWEL ? katakana : katakana + shift(katakana, -SCRIPT_DISTANCE);
}

/** Cuts a word into its sounds. Where a long vowel mark may be put in, there is a piece with no text. */
export function varyKanaWord(typed: string): Piece[] {
  const word = toKatakana(typed);
  if (word.length === 1) return [{ text: typed, forms: [[LINKING_LETTERS[word] ?? inBothScripts(word)]] }];
  const isLong = word.replaceAll(LONG_VOWEL, "").length >= MIN_LONG_WORD_LETTERS;
  const mayToggleMark = (at: number): boolean =>
    (isLong || at >= MIN_VARIED_LENGTH) && !"ーッン".includes(word[at - 1]);

  return Array.from(word.matchAll(/ヴ[ァィェォ]|./g)).flatMap(({ 0: sound, index: at }) => {
    const end = at + sound.length;
    const text = typed.slice(at, end);
    const forms =
      word.length < MIN_VARIED_LENGTH ? [Array.from(sound, inBothScripts)] : listForms(word, at, text);
    if (sound === LONG_VOWEL) return [{ text, forms: mayToggleMark(at) ? [...forms, []] : forms }];
    const lengtheners = LONG_VOWEL + findLengthener(word[end - 1]);
    const takesMark = mayToggleMark(end) && !(lengtheners + SMALL).includes(word.at(end) ?? " ");
    return [{ text, forms }, ...(takesMark ? [{ text: "", forms: [[LONG_VOWEL], []] }] : [])];
  });
}

/** For the sound that was `typed` at an offset of the word, which is in katakana. */
function listForms(word: string, at: number, typed: string): Form[] {
  const sound = toKatakana(typed);
  const syllables = V_SYLLABLES.find((alike) => alike.includes(sound));
  if (syllables) return syllables.map((syllable) => Array.from(syllable, inBothScripts));
  if (at === 0) return [[inBothScripts(sound)]];

  const vowel = findLengthener(word[at - 1]);
  if (sound === LONG_VOWEL) return [[LONG_VOWEL + vowel]];
  // A word's last ツ is no ッ: バケツ is not the start of バケット.
  const keepsSize = sound === "ツ" && at === word.length - 1;
  const resized = keepsSize ? "" : LARGE.charAt(SMALL.indexOf(sound)) + SMALL.charAt(LARGE.indexOf(sound));
  return [[inBothScripts(sound) + resized + (typed === vowel ? LONG_VOWEL : "")]];
}

function findLengthener(letter: string): string {
  return LENGTHENERS.find(({ after }) => after.includes(letter))?.vowel ?? "";
}
