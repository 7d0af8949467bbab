// Character classes, and the tokens that they divide a text into.

/** Character classes. A token is a run of one class; a CJK run is indexed as grams. */
export const SPACE = 1;
export const WORD = 2;
export const SYMBOL = 3;
export const CJK = 4;
export type CharacterClass = typeof SPACE | typeof WORD | typeof SYMBOL | typeof CJK;

/** The body of a regex character class: Han, kana, Hangul, Bopomofo and their length marks. */
export const CJK_CHARACTERS = String.raw`\u3099-\u309a\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}ー`;

const CJK_PATTERN = new RegExp(`[${CJK_CHARACTERS}]`, "u");
const classes = Buffer.alloc(0x110000);

export function charClass(codePoint: number): CharacterClass {
  return (classes[codePoint] ||= classify(String.fromCodePoint(codePoint))) as CharacterClass;
}

function classify(character: string): CharacterClass {
  if (/[\s\u0085]/.test(character)) return SPACE;
  // Unicode's classes take milliseconds to compile, so ASCII and common Han go without.
  if (character < "\x80") return /\w/.test(character) ? WORD : SYMBOL;
  if (/[\u4e00-\u9fff]/.test(character) || CJK_PATTERN.test(character)) return CJK;
  return /[\p{L}\p{M}\p{N}_]/u.test(character) ? WORD : SYMBOL;
}

export function hasHan(text: string): boolean {
  return /\p{sc=Han}/u.test(text);
}

export function isAscii(text: string): boolean {
  // Both tests are fast: V8 skips the regex for a one-byte string, and counts UTF-8 bytes in bulk.
  return !/[\u0100-\uffff]/.test(text) && Buffer.byteLength(text) === text.length;
}

/** What a string shares with a text that is held in another form. */
export interface Text {
  readonly length: number;
  charCodeAt(offset: number): number;
  codePointAt(offset: number): number | undefined;
  slice(start: number, end: number): string;
}

/** The code point that ends just before `offset`, or a space at the text's start. */
export function codePointBefore(text: Text, offset: number): number {
  const pair = text.codePointAt(offset - 2) ?? 0;
  return pair > 0xffff ? pair : (text.codePointAt(offset - 1) ?? 0x20);
}

export interface Token {
  text: string;
  start: number;
  class: CharacterClass;
}

/** Splits text into its runs of word characters, of symbols and of CJK characters, leaving white space out. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  let current: CharacterClass = SPACE;
  for (let at = 0; at <= text.length;) {
    const codePoint = text.codePointAt(at) ?? 0x20;
    const next = charClass(codePoint);
    if (next !== current) {
      if (current !== SPACE) tokens.push({ text: text.slice(start, at), start, class: current });
      start = at;
      current = next;
    }
    at += codePoint > 0xffff ? 2 : 1;
  }
  return tokens;
}

/** Each pair of adjacent characters. */
export function toBigrams(characters: string[]): string[] {
  return characters.slice(1).map((second, index) => characters[index] + second);
}
