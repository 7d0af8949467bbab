// Folding normalises text for search: case, width, compatibility forms, accents and Han variants. It has two
// steps. The first maps each character on its own, so a substring stays a substring; its result is the uncomposed
// form. The second composes characters with the marks that follow them, giving the composed form. Texts are
// indexed and matched in both forms: the uncomposed one keeps every hit of a plain scan, and the composed one adds
// those that are equivalent in Unicode.
import hongKongVariants from "opencc-js/dict/HKVariantsRev";
import traditionalToSimplified from "opencc-js/dict/TSCharacters";
import taiwanVariants from "opencc-js/dict/TWVariantsRev";
import { hasHan, isAscii } from "./tokens";

export interface FoldOptions {
  hanVariants: boolean;
  /** The index keeps ASCII capitals, to find the boundaries between an identifier's parts. */
  keepAsciiCase?: boolean;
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

function foldCharacter(character: string, hanVariants: boolean): string {
  if (HAS_ONE_FORM.test(character)) return hanVariants ? toSimplified(character) : character;
  // A round trip through upper case unifies letters that share a capital, such as ς and σ, or ß and ss.
  const lower = character.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ");
  const fold = (letter: string): string =>
    hanVariants && hasHan(letter) ? toSimplified(letter) : (STROKED[letter] ?? letter);
  return Array.from(stripAccents(lower), fold).join("");
}

/**
 * Caches each character's folded form. `units` has those that map one UTF-16 unit to one that is not a
 * combining mark, and 0 for the rest.
 */
class FoldTable {
  readonly units = new Uint16Array(0x10000);
  private readonly others = new Map<number, string>();

  constructor(private readonly options: FoldOptions) {}

  lookUp(codePoint: number): string {
    let folded = this.others.get(codePoint);
    if (folded !== undefined) return folded;
    const character = String.fromCodePoint(codePoint);
    folded =
      codePoint < 0x80 && this.options.keepAsciiCase
        ? character
        : foldCharacter(character, this.options.hanVariants);
    const isOneUnit = folded.length === 1 && codePoint <= 0xffff && (codePoint & 0xf800) !== 0xd800;
    if (isOneUnit && codePoint !== 0 && !COMPOSING.test(folded)) this.units[codePoint] = folded.charCodeAt(0);
    else this.others.set(codePoint, folded);
    return folded;
  }
}

const TABLES = [false, true].map((hanVariants) =>
  [false, true].map((keepAsciiCase) => new FoldTable({ hanVariants, keepAsciiCase })),
);

/** Up to this length, folding directly is faster than copying to a buffer and back. */
const MAX_SHORT_LENGTH = 32;

/** Reused for all but large texts: allocating a copy of a file costs more than folding it. */
const scratch = Buffer.alloc(1 << 19);

/** Folds in place from `from` on, up to the first unit that the table does not have. `pairs` views the same memory. */
function foldKnown(units: Uint16Array, pairs: Int32Array, from: number, known: Uint16Array): number {
  let at = from;
  for (let folded; at < units.length && (folded = known[units[at]]) !== 0;) {
    units[at++] = folded;
    if (at % 2 === 0) at = 2 * foldPairs(pairs, at >> 1, known);
  }
  return at;
}

/** Unrolled because whole files pass through here: four units per iteration take half the time. */
function foldPairs(pairs: Int32Array, from: number, known: Uint16Array): number {
  let at = from;
  for (; at + 1 < pairs.length; at += 2) {
    const left = pairs[at];
    const right = pairs[at + 1];
    const first = known[left & 0xffff];
    const second = known[left >>> 16];
    const third = known[right & 0xffff];
    const fourth = known[right >>> 16];
    if (((first - 1) | (second - 1) | (third - 1) | (fourth - 1)) < 0) break;
    pairs[at] = first | (second << 16);
    pairs[at + 1] = third | (fourth << 16);
  }
  return at;
}

/** Undefined if the table lacks one of the units. */
function foldShort(text: string, known: Uint16Array): string | undefined {
  const units: number[] = [];
  for (let at = 0; at < text.length; at++) units.push(known[text.charCodeAt(at)]);
  return units.includes(0) ? undefined : String.fromCharCode(...units);
}

/** The first step. `marks` has every offset in `uncomposed` that may hold a combining mark; it is nearly always empty. */
function foldEach(
  text: string,
  options: FoldOptions,
  onResize?: ResizeListener,
): { uncomposed: string; marks: number[] } {
  if (isAscii(text)) return { uncomposed: options.keepAsciiCase ? text : text.toLowerCase(), marks: [] };
  const table = TABLES[Number(options.hanVariants)][Number(options.keepAsciiCase === true)];
  const short = text.length <= MAX_SHORT_LENGTH ? foldShort(text, table.units) : undefined;
  if (short !== undefined) return { uncomposed: short, marks: [] };
  const bytes = 2 * text.length <= scratch.length ? scratch : Buffer.allocUnsafeSlow(2 * text.length);
  bytes.write(text, "utf16le");
  const units = new Uint16Array(bytes.buffer, bytes.byteOffset, text.length);
  const pairs = new Int32Array(bytes.buffer, bytes.byteOffset, text.length >> 1);
  const pieces: string[] = [];
  const marks: number[] = [];
  let grown = 0;
  let taken = 0;
  for (let at = 0; (at = foldKnown(units, pairs, at, table.units)) < units.length;) {
    const codePoint = text.codePointAt(at) ?? 0;
    const length = codePoint > 0xffff ? 2 : 1;
    const folded = table.lookUp(codePoint);
    if (COMPOSING.test(folded))
      for (let unit = 0; unit < folded.length; unit++) marks.push(at + grown + unit);
    if (folded.length === length)
      for (let unit = 0; unit < length; unit++) units[at + unit] = folded.charCodeAt(unit);
    else {
      onResize?.(at, length, folded.length);
      pieces.push(bytes.toString("utf16le", 2 * taken, 2 * at), folded);
      taken = at + length;
      grown += folded.length - length;
    }
    at += length;
  }
  pieces.push(bytes.toString("utf16le", 2 * taken, 2 * text.length));
  return { uncomposed: pieces.join(""), marks };
}

/**
 * The second step. The regex is slow, and even one emoji's variation selector is a mark, so it is run only at
 * `marks`.
 */
function compose(uncomposed: string, marks: number[], onResize?: ResizeListener): string {
  const pieces: string[] = [];
  let taken = 0;
  let seen = 0;
  for (const mark of marks) {
    if (mark < seen) continue;
    CLUSTER.lastIndex = Math.max(seen, mark - MAX_CHARACTER_LENGTH);
    const found = CLUSTER.exec(uncomposed);
    if (!found) break;
    const { 0: cluster, index } = found;
    const joined = stripAccents(cluster);
    seen = index + cluster.length;
    if (joined === cluster) continue;
    if (joined.length !== cluster.length) onResize?.(index, cluster.length, joined.length);
    pieces.push(uncomposed.slice(taken, index), joined);
    taken = seen;
  }
  return taken === 0 ? uncomposed : [...pieces, uncomposed.slice(taken)].join("");
}

/** The first step alone: case, width, compatibility forms, accents and Han variants, a character at a time. */
export function foldCharacters(text: string, options: FoldOptions): string {
  return foldEach(text, options).uncomposed;
}

/** Both forms of a text. Each step reports its length changes to its own listener. */
export function foldInSteps(
  text: string,
  options: FoldOptions,
  onFoldResize?: ResizeListener,
  onComposeResize?: ResizeListener,
): { uncomposed: string; composed: string } {
  const { uncomposed, marks } = foldEach(text, options, onFoldResize);
  return { uncomposed, composed: compose(uncomposed, marks, onComposeResize) };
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

let representatives: Map<string, string> | undefined;

/** The representative of all Traditional, Simplified and regional variants of a Han character. */
export function toSimplified(character: string): string {
  return (representatives ??= groupVariants()).get(character) ?? character;
}

// Union-find, rather than a plain map, keeps the relation symmetric where OpenCC's tables chain (裡 to 裏 to 里).
function groupVariants(): Map<string, string> {
  const parents = new Map<string, string>();
  const findRoot = (character: string): string => {
    const parent = parents.get(character);
    return parent === undefined ? character : findRoot(parent);
  };
  const join = (variant: string, standard: string): void => {
    if (findRoot(variant) !== findRoot(standard)) parents.set(findRoot(variant), findRoot(standard));
  };
  const parseRows = (table: string): string[][] => table.split("|").map((row) => row.split(" "));

  const rows = parseRows(traditionalToSimplified);
  for (const [traditional, simplified] of rows) join(traditional, simplified);
  for (const [regional, standard] of [...parseRows(taiwanVariants), ...parseRows(hongKongVariants)]) {
    // A regional table lists the common form first. It becomes the representative, unless the other form
    // already has one.
    if (parents.has(standard)) join(regional, standard);
    else join(standard, regional);
  }
  return new Map([...parents.keys()].map((character) => [character, findRoot(character)]));
}
