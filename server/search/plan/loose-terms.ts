import type { LooseTerm } from "../../match/loose-finder";
import { collectPositiveTerms, type QueryNode, type Term } from "../../query/syntax";
import { RELATED } from "../../scoring/weights";
import { CJK, WORD } from "../../text/characters";
import { fold, type FoldOptions } from "../../text/fold";
import { toBigrams, tokenize } from "../../text/tokens";
import { splitIdentifier, stemWord } from "../../text/words";

/** They frame an English question. In a tree of code they are rare enough to pass for telling words. */
const STOP_WORDS = new Set(
  "a an and are as at be by can did do does for from how i in is it my of on or should that the this to was were what when where which who why with".split(
    " ",
  ),
);

/** The same in Chinese, Japanese and Korean: answers seldom have them, so they are rare and would weigh much. */
const QUESTION_WORDS =
  /[什甚][么麼]|怎[么麼样樣]*|如何|[为為]何|多少|[哪谁誰吗嗎]|何(?=[でとかがをにの])|ですか|ますか|무엇|어떻게|어디|언제|누구/g;

const isRelaxable = (term: Term): term is Term & { kind: "text" } => term.kind === "text" && !term.inHeading;

export function collectRelaxableTerms(root: QueryNode): (Term & { kind: "text" })[] {
  return collectPositiveTerms(root).filter(isRelaxable);
}

/** What must still hold for a related file: the query without its plain terms. Undefined if nothing. */
export function extractStrictQuery(node: QueryNode): QueryNode | undefined {
  if (node.kind === "filter" || node.kind === "not") return node;
  if (!("children" in node)) return isRelaxable(node) ? undefined : node;
  const children = node.children.flatMap((child) => extractStrictQuery(child) ?? []);
  const isUnconstrained =
    children.length === 0 || (node.kind === "or" && children.length < node.children.length);
  return isUnconstrained ? undefined : { kind: node.kind, children };
}

/** Breaks a word into its parts, and CJK text into characters and pairs, which need no dictionary to be right. */
export function buildLooseTerms(texts: { text: string; boost: number }[], folding: FoldOptions): LooseTerm[] {
  const terms = new Map<string, LooseTerm>();
  for (const { text, boost } of texts) {
    const add = (kind: LooseTerm["kind"], piece: string, weight: number, matchesFileName: boolean): void => {
      const key = `${kind} ${kind === "word" ? stemWord(piece) : piece}`;
      if (!terms.has(key))
        terms.set(key, { kind, text: piece.toLowerCase(), weight: weight * boost, matchesFileName });
    };
    const tokens = tokenize(fold(text, { ...folding, keepAsciiCase: true }));
    for (const token of tokens) {
      if (token.class === CJK) {
        const characters = Array.from(token.text);
        const questionCharacters = new Set(token.text.match(QUESTION_WORDS)?.join(""));
        const questionFactor = (piece: string): number =>
          Array.from(piece).some((character) => questionCharacters.has(character)) ? RELATED.stopWord : 1;
        for (const bigram of toBigrams(characters))
          add("text", bigram, RELATED.pair * questionFactor(bigram), true);
        for (const character of characters)
          add("character", character, RELATED.character * questionFactor(character), characters.length === 1);
      } else if (token.class === WORD) {
        const parts = splitIdentifier(token.text);
        // Files that have all of a one-word query are exact hits already.
        if (parts.length > 1 && (texts.length > 1 || tokens.length > 1))
          add("text", token.text, RELATED.identifier, true);
        for (const part of parts) {
          const isMinor = STOP_WORDS.has(part.toLowerCase()) || (part.length === 1 && parts.length > 1);
          // A number within a sentence is a quantity, not a file's name.
          const matchesFileName = !isMinor && part.length > 1 && (part === text || /\D/.test(part));
          add(isMinor ? "minor" : "word", part, isMinor ? RELATED.stopWord : RELATED.word, matchesFileName);
        }
      }
    }
  }
  return [...terms.values()];
}

/** The plain letters that may be pinyin: each term, and all run together, as in "shu ju ku". */
export function buildPinyinTerms(texts: { text: string; boost: number }[]): LooseTerm[] {
  const letters = texts
    .map(({ text }) => text.replaceAll("'", "").replaceAll("ü", "v"))
    .filter((text) => /^[a-z]+$/.test(text));
  const all = new Set([...letters, ...(letters.length === texts.length ? [letters.join("")] : [])]);
  return [...all]
    .filter((text) => text.length > 1 && !STOP_WORDS.has(text))
    .map((text) => ({ kind: "pinyin", text, weight: RELATED.pinyin, matchesFileName: false }));
}
