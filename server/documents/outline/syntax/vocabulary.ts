// The tokens that a language's shapes speak of. A set of tokens is a bigint with a bit for each code.
import { layout } from "../../../kernels/outline";
import type { TableWriter } from "./table-writer";

const MAX_KEYWORD_LENGTH = 16;
const toSet = (...codes: number[]): bigint => codes.reduce((set, code) => set | (1n << BigInt(code)), 0n);

export const END = toSet(layout.TOKEN_END);
export const EVERYTHING = (1n << 256n) - 1n;
export const LESS = toSet("<".charCodeAt(0));

const FIXED_SETS: [string, bigint][] = [
  ["END", END],
  ["ANY", EVERYTHING & ~END],
  ["CAPITALIZED", toSet(layout.TOKEN_CAPITALIZED)],
  ["CAPITALS", toSet(layout.TOKEN_CAPITALS)],
  ["DUNDER", toSet(layout.TOKEN_DUNDER)],
  ["NUMBER", toSet(layout.TOKEN_NUMBER)],
  ["STRING", toSet(layout.TOKEN_STRING)],
  ["OPERATOR", toSet(layout.TOKEN_OPERATOR)],
  ["PIPE", toSet("|".charCodeAt(0))],
  ["->", toSet(layout.TOKEN_ARROW)],
  ["=>", toSet(layout.TOKEN_FAT_ARROW)],
  ["::", toSet(layout.TOKEN_DOUBLE_COLON)],
  ...["()", "[]", "{}"].map((pair): [string, bigint] => [pair, toSet(pair.charCodeAt(0))]),
];

/** Any word that a set names becomes a keyword. */
export class Vocabulary {
  private readonly sets = new Map(FIXED_SETS);
  private readonly keywords: string[] = [];

  /** NAME is any word but the reserved ones, and WORD is any word. */
  constructor(reserved: string) {
    const keywords = EVERYTHING & (EVERYTHING << BigInt(layout.FIRST_KEYWORD));
    const others = toSet(
      layout.TOKEN_NAME,
      layout.TOKEN_CAPITALIZED,
      layout.TOKEN_CAPITALS,
      layout.TOKEN_DUNDER,
    );
    this.sets.set("WORD", keywords | others);
    this.sets.set("NAME", (keywords | others) & ~this.parseList(reserved));
  }

  /** `a|b` is either, `a^b|c` is `a` but neither of the others, and `^b` is all but `b`. */
  parseSet(text: string): bigint {
    let set = this.sets.get(text);
    if (set !== undefined) return set;
    const [included, excluded = ""] = text.split("^");
    if (text.includes("^"))
      set = (included ? this.parseSet(included) : EVERYTHING) & ~this.parseSet(excluded);
    else if (text.includes("|")) set = this.parseList(text.replaceAll("|", " "));
    else set = toSet(this.addToken(text));
    this.sets.set(text, set);
    return set;
  }

  /** Tokens or sets, with spaces between them. */
  parseList(text: string): bigint {
    return text.split(" ").reduce((set, item) => (item ? set | this.parseSet(item) : set), 0n);
  }

  private addToken(text: string): number {
    if (/^\W$/.test(text)) return text.charCodeAt(0);
    if (!/^\w[\w-]*$/.test(text) || text.length > MAX_KEYWORD_LENGTH)
      throw new Error(`"${text}" is not a token`);
    const code = layout.FIRST_KEYWORD + this.keywords.push(text) - 1;
    if (code > 0xff) throw new Error(`A language has too many keywords, from "${text}" on`);
    return code;
  }

  writeKeywords(writer: TableWriter): void {
    const slots = writer.allocate(layout.KEYWORD_SLOTS);
    const spellings = writer.allocate(MAX_KEYWORD_LENGTH * this.keywords.length);
    writer.setField(layout.HEADER_KEYWORDS, slots);
    writer.setField(layout.HEADER_SPELLINGS, spellings);
    for (const [index, keyword] of this.keywords.entries()) {
      writer.setText(spellings + MAX_KEYWORD_LENGTH * index, keyword);
      // As the kernel's findKeyword hashes it.
      const { length } = keyword;
      let slot = ((keyword.charCodeAt(0) & 31) << 5) + (keyword.charCodeAt(length - 1) & 31) + 67 * length;
      while (writer.getByte(slots + (slot % layout.KEYWORD_SLOTS)) !== 0) slot++;
      writer.setByte(slots + (slot % layout.KEYWORD_SLOTS), layout.FIRST_KEYWORD + index);
    }
  }
}
