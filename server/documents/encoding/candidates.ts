// The legacy encodings that are detected, each with the languages that are written in it.
import { getAlphabetModel, type Locale } from "./alphabet-models";
import {
  anyAlphabet,
  japanese,
  korean,
  type Model,
  simplified,
  traditional,
  western,
} from "./language-models";

export interface Candidate {
  encoding: string;
  model: Model;
  /** The candidate's cost in bits before any byte is seen. */
  prior: number;
  /** Its letters are not Latin, so any text in it has some that stand side by side. */
  isOtherScript?: boolean;
}

/** What most legacy files are in. */
export const COMMON_CANDIDATES: readonly Candidate[] = [
  { encoding: "gbk", model: simplified, prior: 0 },
  { encoding: "shiftjis", model: japanese, prior: 1 },
  { encoding: "cp950", model: traditional, prior: 1 },
  { encoding: "euckr", model: korean, prior: 1 },
  { encoding: "eucjp", model: japanese, prior: 2 },
  { encoding: "windows1252", model: western, prior: 0 },
  { encoding: "gbk", model: traditional, prior: 7 },
];

const WESTERN: Locale[] = ["fr", "de", "es", "pt_BR", "it", "sv", "da", "fi", "is"];
const OTHER_SCRIPTS: Locale[] = ["ru", "uk", "bg", "el", "he", "ar", "fa", "th"];
const CENTRAL: Locale[] = ["pl", "cs", "sk", "hu", "ro", "hr", "sl"];

/**
 * Each with its prior, which is high enough that a word or two of CJK or Western text is not taken for it. Of code
 * pages that read a text alike, the one with the lowest prior is reported.
 */
const CODE_PAGES: readonly [encoding: string, prior: number, Locale[]][] = [
  ["windows1252", 4, WESTERN],
  ["windows1250", 7, CENTRAL],
  ["windows1254", 7, ["tr"]],
  ["windows1257", 9, ["lt", "lv", "et"]],
  ["windows1251", 8, ["ru", "uk", "bg"]],
  ["windows1253", 11, ["el"]],
  ["windows1255", 11, ["he"]],
  ["windows1256", 11, ["ar", "fa"]],
  ["windows874", 12, ["th"]],
  ["koi8r", 12, ["ru"]],
  ["cp866", 11, ["ru"]],
  ["cp850", 11, WESTERN],
  ["iso88592", 9, CENTRAL],
  ["cp852", 13, CENTRAL],
  ["iso88595", 14, ["ru", "bg"]],
  ["iso88597", 13, ["el"]],
  ["koi8u", 14, ["uk"]],
];

export const ALPHABET_CANDIDATES: readonly Candidate[] = CODE_PAGES.flatMap(([encoding, prior, locales]) =>
  locales.map((locale) => ({
    encoding,
    model: getAlphabetModel(locale),
    prior,
    isOtherScript: OTHER_SCRIPTS.includes(locale),
  })),
);

/** A hint for one of these encodings counts for the candidate of the same family. */
const FAMILIES: Readonly<Partial<Record<string, string>>> = {
  gb2312: "gbk",
  gb18030: "gbk",
  big5hkscs: "cp950",
  iso88591: "windows1252",
};

/** Encodings that extend a candidate. Text is judged in these, so that their extra characters are not invalid. */
export const SUPERSETS: Readonly<Partial<Record<string, string>>> = { gbk: "gb18030", cp950: "big5hkscs" };

export function toFamily(encoding: string): string {
  return FAMILIES[encoding] ?? encoding;
}

export function isCommon(encoding: string): boolean {
  return COMMON_CANDIDATES.some((candidate) => candidate.encoding === toFamily(encoding));
}

export function isMultiByte(encoding: string): boolean {
  return isCommon(encoding) && toFamily(encoding) !== "windows1252";
}

/** An encoding that is not detected, and that only a hint or a setting brings in, may hold any alphabet. */
export function listModels(encoding: string): Model[] {
  const known = [...COMMON_CANDIDATES, ...ALPHABET_CANDIDATES].filter(
    (candidate) => candidate.encoding === toFamily(encoding),
  );
  if (known.length > 0) return known.map(({ model }) => model);
  return [anyAlphabet, western, ...new Set(ALPHABET_CANDIDATES.map(({ model }) => model))];
}
