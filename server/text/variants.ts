// Characters that a reader takes for one. Each group has one representative, which folding puts in their place. No
// character changes its class by that, so tokens keep their boundaries.
import { findPartitionPoint } from "../platform/partition-point";
import { type FormTable, SIMPLIFIED_FORMS, USUAL_FORMS } from "./han-forms.precomputed";
// Pairs of a character and its usual form, from scripts/generate-variants.mjs.
import { han, radicals } from "./variants.json";

/** Each representative, then the characters that stand for it after normalisation and in lower case. */
const LOOK_ALIKES = [
  // The tables of Shift_JIS, GBK and Big5 disagree on which of these one code is.
  "~〜∼",
  "-‐‒−",
  "—―",
  "‖∥",
  "・·‧",
  // Word processors put these for what is typed.
  "'‘’",
  '"“”',
  // Writers leave out the dots and the hamza, and Persian keyboards have letters of their own.
  "её",
  "اآأإٱ",
  "يىی",
  "كک",
];

let lookAlikes: Map<string, string> | undefined;

/** The character that a radical or a sign looks like, or that a letter is a variant of. */
export function unifyLookAlike(character: string): string {
  lookAlikes ??= new Map([
    ...LOOK_ALIKES.flatMap(([usual, ...others]) => others.map((other) => [other, usual] as const)),
    ...parsePairs(radicals),
  ]);
  return lookAlikes.get(character) ?? character;
}

/** The representative of a Han character's Traditional, Simplified and regional forms. */
export function toSimplified(character: string): string {
  return findForm(SIMPLIFIED_FORMS, character);
}

/** The representative of those, and of its Japanese and rare forms too. */
export function toUsualForm(character: string): string {
  return findForm(USUAL_FORMS, character);
}

/** The characters of every group that `unifyLookAlike` or `toUsualForm` adds to those of `toSimplified`. */
export function listLookAlikes(): string[] {
  return Array.from([...LOOK_ALIKES, radicals, han].join("").replaceAll(" ", ""));
}

function parsePairs(pairs: string): [string, string][] {
  return pairs.split(" ").map(([variant, usual]) => [variant, usual]);
}

function findForm({ variants, forms }: FormTable, character: string): string {
  const codePoint = character.codePointAt(0) ?? 0;
  const at = findPartitionPoint(variants, (variant) => variant < codePoint);
  return variants[at] === codePoint ? String.fromCodePoint(forms[at]) : character;
}
