import { asciiBits, INVALID_BITS, isUpperCase, KIND, classify, type Kind } from "./character-kinds";
import frequencies from "./frequencies.json";
import { LanguageModel } from "./language-model";

/** A text's cost in bits, or some figure over `limit` if it costs more than that. */
export type Cost = (text: string, limit: number) => number;

function createCost(...parameters: ConstructorParameters<typeof LanguageModel>): Cost {
  const model = new LanguageModel(...parameters);
  return (text, limit) => model.cost(text, limit);
}

// The ranges are level 1 of GB 2312, Big5 and JIS X 0208, and the syllables of KS X 1001, many of which
// are hardly ever written.
export const simplified = createCost(frequencies.simplified, {
  encoding: "gbk",
  first: 0xb0a1,
  last: 0xd7f9,
  bits: 15,
});
export const traditional = createCost(frequencies.traditional, {
  encoding: "cp950",
  first: 0xa440,
  last: 0xc67e,
  bits: 15,
});
export const japanese = createCost(frequencies.japanese, {
  encoding: "eucjp",
  first: 0xb0a1,
  last: 0xcfd3,
  bits: 15,
});
export const korean = createCost(frequencies.korean, {
  encoding: "euckr",
  first: 0xb0a1,
  last: 0xc8fe,
  bits: 18,
});
export const western = createCost(frequencies.western);

const BITS = { letter: 6, newScript: 8, rareLetter: 8, oddCase: 6, symbol: 12, ideograph: 18 };

/** For languages without a model: words keep to one script, and capitals do not follow small letters. */
export function anyAlphabet(text: string, limit: number): number {
  let bits = 0;
  let before: Kind = KIND.space;
  let lastBlock = 0;
  for (let at = 0; at < text.length && bits <= limit; at++) {
    const code = text.charCodeAt(at);
    const kind = classify(code);
    if (isLetter(kind) && isLetter(before) && (kind === KIND.foreign) !== (before === KIND.foreign)) {
      bits += BITS.newScript;
    }
    if (kind === KIND.invalid) bits += INVALID_BITS;
    else if (code < 0x80) bits += asciiBits(code);
    else if (!isLetter(kind)) bits += kind <= KIND.widePunctuation ? BITS.symbol : BITS.ideograph;
    else {
      bits += BITS.letter + (isRareLetter(code) ? BITS.rareLetter : 0);
      // Most alphabets fit in 128 code points. Latin letters are scattered, and come between ASCII ones.
      if (kind === KIND.foreign && code >> 7 !== lastBlock) bits += BITS.newScript;
      if (kind !== KIND.foreign && (before === KIND.lower || before === KIND.upper)) bits += BITS.oddCase;
      if (isLetter(before) && isUpperCase(code) && !isUpperCase(text.charCodeAt(at - 1)))
        bits += BITS.oddCase;
      lastBlock = code >> 7;
    }
    before = kind;
  }
  return bits;
}

/** Phonetic signs and the like: what double-byte text turns into where it happens to be valid UTF-8. */
function isRareLetter(code: number): boolean {
  return (code >= 0x180 && code < 0x370) || (code >= 0x1d00 && code < 0x1ea0);
}

function isLetter(kind: Kind): boolean {
  return kind !== KIND.space && kind !== KIND.asciiOther && (kind <= KIND.upper || kind === KIND.foreign);
}

export function anyLanguage(text: string, limit: number): number {
  return [anyAlphabet, western, simplified, traditional, japanese, korean].reduce(
    (minBits, cost) => Math.min(minBits, cost(text, Math.min(minBits, limit))),
    Infinity,
  );
}

/** What bytes cost when nothing is known of them. A reading that costs more explains nothing. */
export function baselineBits(bytes: Buffer): number {
  return bytes.reduce((bits, byte) => bits + (byte < 0x80 && byte !== 0 ? asciiBits(byte) : 9), 0);
}
