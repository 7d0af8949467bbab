// A spelling pattern also fits where the end of one word meets the start of the next. These tests tell such places.
import type { CodeUnits } from "../kernels/code-units";
import { hasInitial } from "../text/hangul";
import { HIRAGANA, KATAKANA, MIDDLE_DOTS } from "../text/kana";
import type { SpellingPattern } from "../text/spelling";
import { CJK, CJK_CHARACTERS } from "../text/tokens";
import { isBetween, isPartEdge } from "./word-boundaries";

type ChanceTest = (units: CodeUnits, start: number, end: number) => boolean;

/** With spaces or dots in it, but no ruby. */
const SPACED = new RegExp(`^[${CJK_CHARACTERS}]+(?:[ ${MIDDLE_DOTS}]+[${CJK_CHARACTERS}]+)+$`, "u");
/** This few initials, with a space anywhere between them, fit most Korean sentences. */
const MAX_VAGUE_INITIALS = 3;

/** A word that changes its script for one outer letter has taken that letter from its neighbour. */
const BORROWED_LETTERS = [
  // デコード in でコード
  { typed: `^[${KATAKANA}][${KATAKANA}ー]`, found: `^[${HIRAGANA}] *[${KATAKANA}]` },
  // リスト in リスと
  { typed: `[${KATAKANA}ー][${KATAKANA}]$`, found: `[${KATAKANA}]ー? *[${HIRAGANA}]$` },
  // には in にハンドラ
  { typed: `[${HIRAGANA}]{2}$`, found: `[${HIRAGANA}] *[${KATAKANA}]$` },
].map(({ typed, found }) => ({ typed: new RegExp(typed), found: new RegExp(found) }));

export function compileChanceTest({ pieces, gaps }: SpellingPattern): ChanceTest {
  const text = pieces.map((piece) => piece.text).join("");
  const characters = Array.from(text);
  const tests = BORROWED_LETTERS.filter(({ typed }) => typed.test(text)).map(({ found }) => isLike(found));

  // `setUp` in "offset update".
  if (gaps[0] === "joint") tests.push((units, start) => !isPartEdge(units, start));
  if (gaps.at(-1) === "joint") tests.push((units, _, end) => !isPartEdge(units, end));

  if (gaps.every((gap) => gap === "run")) {
    const isSpaced = isLike(SPACED);
    if (characters.length <= MAX_VAGUE_INITIALS && characters.every(hasInitial)) tests.push(isSpaced);
    // 姓名 in 百姓 名单.
    else if (characters.length === 2 || hasInitial(text))
      tests.push((units, start, end) => isBetween(CJK, units, start) && isSpaced(units, start, end));
  }

  // ログキー in ログキャッシュ.
  if (text.endsWith("ー")) tests.push(isBefore(/[ァィゥェォャュョッ]/));
  // ねこ in a ネゴ whose voicing mark is not composed.
  if (pieces.at(-1)?.forms) tests.push(isBefore(/[\u3099\u309a]/));
  return (units, start, end) => tests.some((test) => test(units, start, end));
}

function isLike(match: RegExp): ChanceTest {
  return (units, start, end) => match.test(units.slice(start, end));
}

function isBefore(next: RegExp): ChanceTest {
  return (units, _, end) => next.test(String.fromCharCode(units.charCodeAt(end)));
}
