// Folding has two steps. The first maps each character alone, so whatever is a piece of a text stays a piece of it.
// The second composes characters with the marks after them. Texts are indexed and matched in both forms: the first
// keeps every hit of a plain scan, and the second adds those that Unicode calls equal.
import { hasHan, isAscii } from "./characters";
import { simplifiedOf } from "./han-variants";

export interface FoldOptions {
  hanVariants: boolean;
  /** The index keeps ASCII capitals, to tell where the parts of an identifier meet. */
  keepAsciiCase?: boolean;
}

export const FULL_FOLDING: FoldOptions = { hanVariants: true };

/** Told of each piece of the source whose folded form has another length. */
type Resized = (sourceStart: number, sourceLength: number, foldedLength: number) => void;

const ACCENTED = /([\p{sc=Latin}\p{sc=Greek}])[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff]+/gu;
const STROKED: Partial<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h", ŧ: "t" };
const COMPOSING = /[\p{M}\u1160-\u11ff]/u;
/** Outside the ranges of common scripts that have no marks: far quicker to look for than COMPOSING. */
const MAY_COMPOSE =
  /[\u0300-\u036f\u0483-\u1fff\u20d0-\u20ff\u2cef-\u2dff\u302a-\u302f\u3099\u309a\ua66f-\uabff\ud800-\ufe2f]/;
const CLUSTER = /[^\r\n][\p{M}\u1160-\u11ff]+/gu;

function stripAccents(text: string): string {
  return text.normalize("NFD").replace(ACCENTED, "$1").normalize("NFC");
}

function foldCharacter(character: string, hanVariants: boolean): string {
  // Going through the capital joins the letters that share one, such as ς and σ, or ß and ss.
  const lower = character.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ");
  const fold = (letter: string): string =>
    hanVariants && hasHan(letter) ? simplifiedOf(letter) : (STROKED[letter] ?? letter);
  return Array.from(stripAccents(lower), fold).join("");
}

/** Remembers each character's folded form, in an array where it is one UTF-16 unit for one. */
class FoldTable {
  readonly units = new Uint16Array(0x10000);
  private readonly others = new Map<number, string>();

  constructor(private readonly hanVariants: boolean) {}

  learn(codePoint: number): string {
    let folded = this.others.get(codePoint);
    if (folded !== undefined) return folded;
    folded = foldCharacter(String.fromCodePoint(codePoint), this.hanVariants);
    const isOneUnit = folded.length === 1 && codePoint <= 0xffff && (codePoint & 0xf800) !== 0xd800;
    if (isOneUnit) this.units[codePoint] = folded.charCodeAt(0);
    else this.others.set(codePoint, folded);
    return folded;
  }
}

const withVariants = new FoldTable(true);
const withoutVariants = new FoldTable(false);

/** The first step: case, width, compatibility forms, accents and Han variants, a character at a time. */
export function foldCharacters(text: string, options: FoldOptions, resized?: Resized): string {
  if (isAscii(text)) return options.keepAsciiCase ? text : text.toLowerCase();
  const table = options.hanVariants ? withVariants : withoutVariants;
  const known = table.units;
  const caseBit = options.keepAsciiCase ? 0 : 0x20;
  // Whole files pass through here, so units are written to an array and become a string once.
  let units = new Uint16Array(Buffer.allocUnsafeSlow(2 * text.length).buffer);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x80) units[length++] = unit >= 0x41 && unit <= 0x5a ? unit | caseBit : unit;
    else if (known[unit] !== 0) units[length++] = known[unit];
    else {
      const codePoint = text.codePointAt(at) ?? unit;
      const sourceLength = codePoint > 0xffff ? 2 : 1;
      const folded = table.learn(codePoint);
      if (folded.length !== sourceLength) resized?.(at, sourceLength, folded.length);
      at += sourceLength - 1;
      const needed = length + folded.length + text.length - at - 1;
      if (needed > units.length) {
        const grown = new Uint16Array(needed + (needed >> 3) + 16);
        grown.set(units);
        units = grown;
      }
      for (let index = 0; index < folded.length; index++) units[length++] = folded.charCodeAt(index);
    }
  }
  return Buffer.from(units.buffer, 0, 2 * length).toString("utf16le");
}

/** The second step. Returns `folded` itself, as it nearly always does, when there is nothing to compose. */
export function compose(folded: string, resized?: Resized): string {
  if (!MAY_COMPOSE.test(folded) || !COMPOSING.test(folded)) return folded;
  return folded.replace(CLUSTER, (cluster, offset: number) => {
    const composed = stripAccents(cluster);
    if (composed.length !== cluster.length) resized?.(offset, cluster.length, composed.length);
    return composed;
  });
}

/** Both steps: equal for texts that search treats as the same. */
export function fold(text: string, options = FULL_FOLDING): string {
  return compose(foldCharacters(text, options));
}

/** The one or two forms in which a text is indexed and looked for, the composed one first. */
export function foldedForms(text: string, options = FULL_FOLDING): string[] {
  const loose = foldCharacters(text, options);
  const composed = compose(loose);
  return composed === loose ? [loose] : [composed, loose];
}
