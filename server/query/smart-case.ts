// ripgrep's smart case: a query is case-sensitive if the text that it looks for has a capital. Syntax is not such text.
import type { QueryNode } from "./syntax";

const CAPITAL = /\p{Uppercase}/u;
const CASE_CLASS = /\\p\{(?:Lu|Ll|upper|lower)[a-z_]*\}|\[:(?:upper|lower):\]/i;

/** The parts of a pattern whose letters do not stand for themselves. */
const REGEX_SYNTAX = new RegExp(
  [
    String.raw`\\Q(?<quoted>.*?)(?:\\E|$)`,
    String.raw`\\(?<hex>[xuU]\{\p{AHex}+\}|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8})`,
    String.raw`\\[pPb]\{[^}]*\}|\\k<[^>]*>|\\[pPc]?.`,
    String.raw`\[:\^?[a-z]+:\]`,
    String.raw`\(\?(?:P?<\w+>|P=\w+\)|#[^)]*\)|[a-zA-Z-]+[:)])`,
  ].join("|"),
  "gsu",
);

export function asksForCase(node: QueryNode | undefined): boolean {
  if (!node) return false;
  switch (node.kind) {
    case "filter":
    case "pinyin":
      return false;
    case "and":
    case "or":
      return node.children.some(asksForCase);
    case "not":
      return asksForCase(node.child);
    case "phrase":
      return node.words.some((word) => CAPITAL.test(word));
    case "regex": {
      const literals = extractLiterals(node.text);
      // Folding would leave a pattern such as \p{Lu}+ without its meaning.
      return CAPITAL.test(literals) || (CASE_CLASS.test(node.text) && !/\p{L}/u.test(literals));
    }
    default:
      return CAPITAL.test(node.text);
  }
}

function extractLiterals(pattern: string): string {
  return pattern.replace(REGEX_SYNTAX, (_, quoted?: string, hex?: string) =>
    hex === undefined ? (quoted ?? "") : String.fromCodePoint(parseInt(hex.replace(/^.\{?/, ""), 16)),
  );
}
