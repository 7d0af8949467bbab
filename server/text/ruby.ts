// Ruby is a reading set beside its base text. These patterns match all of it but the base, in folded text, where
// full-width brackets and ｜ are ASCII. Every repeat is bounded, as they are tried at many places of a file.
import { HIRAGANA, KATAKANA } from "./kana";

const KANA = String.raw`[${HIRAGANA}${KATAKANA}ー・ゝゞヽヾ\u3099\u309a\p{sc=Bopomofo}ˊˇˋ/\\ ]{1,40}`;
const HAN = String.raw`\p{sc=Han}`;
const HANGUL = "[가-힣]";
const BASE = String.raw`[^\n|{}《》]{1,40}`;

const BLANK = String.raw`\s{0,80}`;
const ATTRIBUTES = String.raw`(?:\s[^<>]{0,200})?>`;
const RUBY_TAG = String.raw`</?(?:ruby|r[bt]c?|rp)${ATTRIBUTES}`;
/** The end tags of `rt` and `rp` are optional, so their content runs to the next of ruby's tags. */
const HTML = `${BLANK}(?:<r[tp]${ATTRIBUTES}[^]{0,200}?(?=${RUBY_TAG})|${RUBY_TAG}${BLANK})`;

/** Aozora Bunko's ｜漢字《かんじ》 and its ［＃notes］. Only kana is a reading, for Chinese has titles in these brackets. */
const AOZORA = String.raw`《${KANA}》|\|(?=${BASE}(?:《${KANA}》|\(${KANA}\)))|\[#[^\n\]]{1,80}\]`;

/** {漢字|かんじ} and {漢字|かん|じ}. */
const BRACED_READINGS = String.raw`(?:\|${KANA}){1,20}\}`;
const BRACES = String.raw`\{(?=${BASE}${BRACED_READINGS})|${BRACED_READINGS}`;

function inBrackets(base: string, reading: string): string {
  const enclosed = [String.raw`\(_\)`, String.raw`\[_\]`, String.raw`\{_\}`, "【_】", "〔_〕", "〈_〉"];
  return `(?<=${base} ?)(?:${enclosed.join("|").replaceAll("_", reading)})`;
}

function compileRuby(bracketed: string[], flags: string): RegExp {
  return new RegExp([HTML, AOZORA, BRACES, ...bracketed].join("|"), flags);
}

let inText: RegExp | undefined;
let inQuery: RegExp | undefined;

/** Whether ruby can start with this character, which is far cheaper to ask than `skipRuby`. */
export function mayStartRuby(character: string): boolean {
  return "<《|[{(【〔〈 \t\r\n".includes(character);
}

/** Returns the end of the reading or the markup at `offset`, or `offset` if there is none. `text` has no capitals. */
export function skipRuby(text: string, offset: number): number {
  inText ??= compileRuby(
    [inBrackets(HAN, `(?:${KANA}|${HANGUL}{1,20})`), inBrackets(HANGUL, `${HAN}{1,20}`)],
    "uy",
  );
  inText.lastIndex = offset;
  return inText.test(text) ? inText.lastIndex : offset;
}

/** Leaves the base text of a query. Other brackets than those with hiragana may hold what is sought: 関数(メソッド). */
export function removeRuby(query: string): string {
  if (!/[<《|[{(【〔〈]/.test(query) || !new RegExp(HAN, "u").test(query)) return query;
  inQuery ??= compileRuby([inBrackets(HAN, `[${HIRAGANA}ー]{1,40}`)], "giu");
  return query.replace(inQuery, "");
}
