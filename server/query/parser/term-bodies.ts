import { InputError } from "../../platform/errors";
import { CJK_CHARACTERS } from "../../text/characters";
import type { TermBody } from "../syntax";
import { BOOST } from "./pieces";

const BOOSTED = new RegExp(`${BOOST}$`);
const LETTER = /\p{L}/u;
const CJK = new RegExp(`[${CJK_CHARACTERS}]`, "u");
const TYPO = /^([\p{L}\p{M}\p{N}_]{2,})[~～]([12]?)$/u;
const WILDCARD_PIECE = /^(?:[\p{L}\p{M}\p{N}_]+(?:(?:[-.]|::)[\p{L}\p{M}\p{N}_]+)*-?)?$/u;

/** Takes a `^n` off a word. Arithmetic, as in 2^32 or (a+b)^2, stays as it is. */
export function splitBoost(word: string, isQuoted: boolean): [rest: string, boost: number] {
  const match = BOOSTED.exec(word);
  const rest = word.slice(0, match?.index);
  const boost = Number(match?.[1]);
  return boost > 0 && (isQuoted || (LETTER.test(rest) && !/[)\]}^]$/.test(rest))) ? [rest, boost] : [word, 1];
}

/** A word without quotes. */
export function bodyOf(word: string): TermBody {
  const typo = TYPO.exec(word);
  // After CJK text a wave dash is tone of voice or a range.
  if (typo && LETTER.test(typo[1]) && !(word.includes("～") && CJK.test(word))) {
    return { kind: "typo", text: typo[1], edits: typo[2] === "2" ? 2 : 1 };
  }
  const pieces = word.split("*");
  return isWildcard(word, pieces) ? { kind: "wildcard", text: word, pieces } : { kind: "text", text: word };
}

function isWildcard(word: string, pieces: string[]): boolean {
  if (pieces.length === 1 || word === "*" || word.includes("**")) return false;
  const isProduct = pieces.every((piece) => /^(?:[\d.]+|.)$/u.test(piece) && !CJK.test(piece));
  return !isProduct && pieces.every((piece) => WILDCARD_PIECE.test(piece));
}

/** `suffix` is what follows the closing quote. Undefined for a phrase of no words. */
export function phraseOf(quoted: string, suffix: string): TermBody | undefined {
  const words = quoted.replace(/\\[\\"]/g, (pair) => (pair === '\\"' ? '"' : pair)).match(/\S+/g);
  if (!words) return undefined;
  const slack = /^[~～](\d{1,9})/.exec(suffix);
  return slack ? { kind: "phrase", words, slop: Number(slack[1]) } : { kind: "phrase", words };
}

/** Tones, as marks or digits, and what stands between syllables are left out. */
export function pinyinOf(value: string): TermBody {
  const letters = value
    .normalize("NFKD")
    .toLowerCase()
    .replace(/u[\u0308:]/g, "v")
    .replace(/[\p{M}\s'‘’-]|(?<=[a-z])[1-5]/gu, "");
  if (/^[a-z]+$/.test(letters)) return { kind: "pinyin", letters };
  throw new InputError(`pinyin:${value} is not pinyin. Write a reading in letters, as in pinyin:shujuku.`);
}
