// Folding normalises text for search: case, width, compatibility forms, accents, look-alikes and Han variants. It has two
// steps. The first maps each character on its own, so a substring stays a substring; its result is the uncomposed
// form. The second composes characters with the marks that follow them, giving the composed form. Texts are
// indexed and matched in both forms: the uncomposed one keeps every hit of a plain scan, and the composed one adds
// those that are equivalent in Unicode.
import { CodeUnits } from "../kernels/code-units";
import { getTextKernel } from "../kernels/text-kernel";
import { hasHan, isAscii } from "./tokens";
import { toSimplified, toUsualForm, unifyLookAlike } from "./variants";

export interface FoldOptions {
  hanVariants: boolean;
  /** The index keeps ASCII capitals, to find the boundaries between an identifier's parts. */
  keepAsciiCase?: boolean;
  /** Folds as the first release did, for the cluster indexes that it pushed. It is slow, and meant for queries. */
  keepLookAlikes?: boolean;
}

export const FULL_FOLDING: FoldOptions = { hanVariants: true };

/** Called for each piece of the source whose length changes when folded. */
type ResizeListener = (sourceStart: number, sourceLength: number, foldedLength: number) => void;

const ACCENTED = /([\p{sc=Latin}\p{sc=Greek}])[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff]+/gu;
const STROKED: Partial<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h", ŧ: "t" };
/** Common Han and Hangul. Normalisation changes none of them, and a page has hundreds, so it is skipped. */
const HAS_ONE_FORM = /[\u4e00-\u9fff\uac00-\ud7a3]/;
const COMPOSING = /[\p{M}\u1160-\u11ff]/u;
const CLUSTER = /[^\r\n][\p{M}\u1160-\u11ff]+/gu;

/** In UTF-16 units. */
const MAX_CHARACTER_LENGTH = 2;

function stripAccents(text: string): string {
  return text.normalize("NFD").replace(ACCENTED, "$1").normalize("NFC");
}

function foldCharacter(character: string, { hanVariants, keepLookAlikes }: FoldOptions): string {
  const foldHan = keepLookAlikes ? toSimplified : toUsualForm;
  if (HAS_ONE_FORM.test(character)) return hanVariants ? foldHan(character) : character;
  // A round trip through upper case unifies letters that share a capital, such as ς and σ, or ß and ss.
  const lower = character.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ");
  return Array.from(stripAccents(lower), (written) => {
    const letter = keepLookAlikes ? written : unifyLookAlike(written);
    return hanVariants && hasHan(letter) ? foldHan(letter) : (STROKED[letter] ?? letter);
  }).join("");
}

/** Caches each character's folded form, with Han variants kept or folded. The kernel has a table for each as well. */
const FOLDED_CHARACTERS = [new Map<number, string>(), new Map<number, string>()];

function lookUp(codePoint: number, hanVariants: boolean): string {
  const cache = FOLDED_CHARACTERS[Number(hanVariants)];
  let folded = cache.get(codePoint);
  if (folded === undefined)
    cache.set(codePoint, (folded = foldCharacter(String.fromCodePoint(codePoint), { hanVariants })));
  return folded;
}

/**
 * The first step, on UTF-16 units. The kernel folds the characters that become one unit other than a combining mark,
 * once it has been told of them, and stops at the rest. `marks` has every offset in the result that may hold a
 * combining mark; it is nearly always empty.
 */
export function foldUnits(
  source: CodeUnits,
  { hanVariants, keepAsciiCase = false }: FoldOptions,
  onResize?: ResizeListener,
): { uncomposed: CodeUnits; marks: number[] } {
  const kernel = getTextKernel();
  const table = kernel.tables[Number(hanVariants)];
  const marks: number[] = [];
  let target = new Uint16Array(source.length);
  let length = 0;
  for (let at = 0; at < source.length;) {
    const known = source.mapUnits(at, table, !keepAsciiCase);
    target.set(known, length);
    length += known.length;
    at += known.length;
    // At the end of a window the kernel stops whatever follows.
    const codePoint = source.codePointAt(at) ?? 0;
    if (codePoint < 0x80) continue;

    const width = codePoint > 0xffff ? 2 : 1;
    const folded = lookUp(codePoint, hanVariants);
    if (COMPOSING.test(folded)) for (let unit = 0; unit < folded.length; unit++) marks.push(length + unit);
    else if (folded.length === 1 && (codePoint & 0x1ff800) !== 0xd800 && width === 1)
      kernel.units[(table >> 1) + codePoint] = folded.charCodeAt(0);
    if (folded.length !== width) onResize?.(at, width, folded.length);
    at += width;
    const needed = length + folded.length + source.length - at;
    if (needed > target.length) {
      const grown = new Uint16Array(needed + (needed >> 3));
      grown.set(target.subarray(0, length));
      target = grown;
    }
    for (let unit = 0; unit < folded.length; unit++) target[length++] = folded.charCodeAt(unit);
  }
  return { uncomposed: new CodeUnits(target.subarray(0, length)), marks };
}

/** Up to this length, folding directly is faster than copying to the kernel and back. */
const MAX_SHORT_LENGTH = 32;

/** Undefined if the result has a combining mark. */
function foldShort(text: string, { hanVariants, keepAsciiCase }: FoldOptions): string | undefined {
  let folded = "";
  for (const character of text) {
    const codePoint = character.codePointAt(0) ?? 0;
    folded += codePoint < 0x80 && keepAsciiCase ? character : lookUp(codePoint, hanVariants);
  }
  return COMPOSING.test(folded) ? undefined : folded;
}

function foldSlowly(text: string, options: FoldOptions): { uncomposed: string; marks: number[] } {
  const uncomposed = Array.from(text, (character) =>
    options.keepAsciiCase && character < "\x80" ? character : foldCharacter(character, options),
  ).join("");
  return {
    uncomposed,
    marks: Array.from(uncomposed.matchAll(new RegExp(COMPOSING, "gu")), ({ index }) => index),
  };
}

function foldEach(text: string, options: FoldOptions): { uncomposed: string; marks: number[] } {
  if (isAscii(text)) return { uncomposed: options.keepAsciiCase ? text : text.toLowerCase(), marks: [] };
  if (options.keepLookAlikes) return foldSlowly(text, options);
  const short = text.length <= MAX_SHORT_LENGTH ? foldShort(text, options) : undefined;
  if (short !== undefined) return { uncomposed: short, marks: [] };
  const { uncomposed, marks } = foldUnits(CodeUnits.fromString(text), options);
  return { uncomposed: uncomposed.toString(), marks };
}

/**
 * The second step. The regex is slow, and even one emoji's variation selector is a mark, so it is run only at
 * `marks`.
 */
export function composeMarks(
  uncomposed: string,
  marks: number[],
  { keepLookAlikes }: FoldOptions,
  onResize?: ResizeListener,
): string {
  const pieces: string[] = [];
  let taken = 0;
  let seen = 0;
  for (const mark of marks) {
    if (mark < seen) continue;
    CLUSTER.lastIndex = Math.max(seen, mark - MAX_CHARACTER_LENGTH);
    const found = CLUSTER.exec(uncomposed);
    if (!found) break;
    const { 0: cluster, index } = found;
    const composed = stripAccents(cluster);
    const joined = keepLookAlikes ? composed : Array.from(composed, unifyLookAlike).join("");
    seen = index + cluster.length;
    if (joined === cluster) continue;
    if (joined.length !== cluster.length) onResize?.(index, cluster.length, joined.length);
    pieces.push(uncomposed.slice(taken, index), joined);
    taken = seen;
  }
  return taken === 0 ? uncomposed : [...pieces, uncomposed.slice(taken)].join("");
}

/** The first step alone, a character at a time. */
export function foldCharacters(text: string, options: FoldOptions): string {
  return foldEach(text, options).uncomposed;
}

/** Both forms of a text. */
export function foldInSteps(text: string, options: FoldOptions): { uncomposed: string; composed: string } {
  const { uncomposed, marks } = foldEach(text, options);
  return { uncomposed, composed: composeMarks(uncomposed, marks, options) };
}

/** The composed form. It is equal for texts that search treats as the same. */
export function fold(text: string, options = FULL_FOLDING): string {
  return foldInSteps(text, options).composed;
}

/** The one or two forms in which a text is indexed and searched, the composed one first. */
export function foldedForms(text: string, options = FULL_FOLDING): string[] {
  const { uncomposed, composed } = foldInSteps(text, options);
  return composed === uncomposed ? [uncomposed] : [composed, uncomposed];
}
