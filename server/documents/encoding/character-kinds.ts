// Separate from language-models.ts because test/bench/encodings/train.mjs uses it to generate
// frequencies.json and letter-pairs.json.

/** The character classes whose transitions a language model counts. The order is that of frequencies.json. */
export const KIND = {
  space: 0,
  asciiLower: 1,
  asciiUpper: 2,
  asciiOther: 3,
  lower: 4,
  upper: 5,
  symbol: 6,
  widePunctuation: 7,
  han: 8,
  hiragana: 9,
  katakana: 10,
  halfWidthKana: 11,
  hangul: 12,
  /** A letter or mark of any other script. */
  foreign: 13,
  /** Characters that do not occur in real text: U+FFFD, controls, private use. */
  invalid: 14,
} as const;

export type Kind = (typeof KIND)[keyof typeof KIND];

/** The cost of an invalid character. Costs are in bits: -log2 of a probability. */
export const INVALID_BITS = 24;

export const LINE_FEED = 0x0a;
export const SPACE = 0x20;

/** Computes a property of UTF-16 units once for each. Its values must be whole numbers under 255. */
export function memoizeByUnit<Value extends number>(
  compute: (code: number) => Value,
): (code: number) => Value {
  let table: Uint8Array | undefined;
  return (code) => {
    table ??= new Uint8Array(0x10000);
    return ((table[code] ||= compute(code) + 1) - 1) as Value;
  };
}

/** The kind of a UTF-16 unit of well-formed text. */
export const classify = memoizeByUnit((code): Kind => {
  if (code < 0x80) return classifyAscii(code);
  if (code >= 0x3400 && code <= 0x9fff) return KIND.han;
  if (code >= 0xac00 && code <= 0xd7a3) return KIND.hangul;
  if (code >= 0x3041 && code <= 0x309f) return KIND.hiragana;
  if (code >= 0x30a0 && code <= 0x30ff) return KIND.katakana;
  if (code >= 0xff61 && code <= 0xff9f) return KIND.halfWidthKana;
  if ((code >= 0x3000 && code <= 0x303f) || (code >= 0xff01 && code <= 0xffee)) return KIND.widePunctuation;
  if (code >= 0xf900 && code <= 0xfaff) return KIND.han;
  if (code < 0xa0 || code >= 0xfffd || (code >= 0xe000 && code <= 0xf8ff)) return KIND.invalid;
  const character = String.fromCharCode(code);
  if (code < 0xc0 || !/[\p{L}\p{M}]/u.test(character)) return KIND.symbol;
  if (!/\p{Script=Latin}/u.test(character)) return KIND.foreign;
  return isUpperCase(code) ? KIND.upper : KIND.lower;
});

function classifyAscii(code: number): Kind {
  if (code >= 0x61 && code <= 0x7a) return KIND.asciiLower;
  if (code >= 0x41 && code <= 0x5a) return KIND.asciiUpper;
  if (code > 0x20) return KIND.asciiOther;
  return isControl(code) ? KIND.invalid : KIND.space;
}

/** Excludes bell to carriage return, DOS's end of file and escape, which all occur in logs and old sources. */
export function isControl(code: number): boolean {
  return code < 0x07 || (code > 0x0d && code < 0x20 && code !== 0x1a && code !== 0x1b);
}

const countCapitals = memoizeByUnit((code) => Number(/\p{Lu}/u.test(String.fromCharCode(code))));

export function isUpperCase(code: number): boolean {
  return countCapitals(code) > 0;
}

/** What an alphabet's pairs are counted by: a letter in lower case, and a space for anything else. */
export function toPairLetter(code: number): number {
  const character = String.fromCharCode(code);
  return code !== 0xb5 && /[\p{L}\p{M}]/u.test(character) ? character.toLowerCase().charCodeAt(0) : SPACE;
}

/**
 * The cost of an ASCII character, the same in every language. It cannot be zero, because a byte that is ASCII
 * in one encoding may be a trail byte in a double-byte one.
 */
export function asciiBits(code: number): number {
  if (code === SPACE || code === LINE_FEED) return 2.5;
  return code >= 0x61 && code <= 0x7a ? 4.5 : 7;
}
