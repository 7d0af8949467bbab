// Splits a query for the related pass. Plain text terms are relaxed into loose terms, of which a file needs only
// some. The rest (filters, exclusions, phrases, patterns and `heading:` terms) is the strict query, which must still
// match.
import type { LooseTerm } from "../../match/loose-finder";
import { mergeRegionLimits } from "../../query/regions";
import { collectPositiveTerms, type QueryNode, type Term } from "../../query/syntax";
import { RELATED } from "../../scoring/weights";
import { fold, type FoldOptions } from "../../text/fold";
import { hasInitial, splitMergedInitials } from "../../text/hangul";
import { splitIdentifier, stemWord } from "../../text/identifiers";
import { hasKana } from "../../text/kana";
import { isVaried, toSpellingPattern } from "../../text/spelling";
import { CJK, toBigrams, tokenize, WORD } from "../../text/tokens";

/** Words that frame an English question. In source code they are rare enough to get a misleadingly high idf. */
const STOP_WORDS = new Set(
  "a an and are as at be by can did do does for from how i in is it my of on or should that the this to was were what when where which who why with".split(
    " ",
  ),
);

/**
 * Question words of Chinese, Japanese and Korean. Answers seldom contain them, so their idf is misleadingly high too.
 */
const QUESTION_WORDS =
  /[什甚][么麼]|怎[么麼样樣]*|如何|[为為]何|多少|[哪谁誰吗嗎]|何(?=[でとかがをにの])|ですか|ますか|무엇|어떻게|어디|언제|누구/g;

type RelaxableTerm = Term & { kind: "text" };

const isRelaxable = (term: Term): term is RelaxableTerm => term.kind === "text" && !term.inHeading;

export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word.toLowerCase());
}

export function isQuestion(texts: string[]): boolean {
  const sentence = texts.join(" ");
  return (
    /^(?:how|what|why|when|which|can|does|should) |[?？]$/i.test(sentence) ||
    sentence.search(QUESTION_WORDS) >= 0
  );
}

/** A term's boost, or a fraction of it for a word that only frames a sentence. */
export function weighTerm(term: Term): number {
  return term.boost * (term.kind === "text" && isStopWord(term.text) ? RELATED.stopWord : 1);
}

export function collectRelaxableTerms(root: QueryNode): RelaxableTerm[] {
  return collectPositiveTerms(root).filter(isRelaxable);
}

/** The plain words of a query as they were typed, without its syntax. */
export function extractQueryText(root: QueryNode): string {
  return collectPositiveTerms(root)
    .flatMap((term) => (term.kind === "text" ? term.text : term.kind === "phrase" ? term.words : []))
    .join(" ");
}

/** Returns the query without its relaxable terms, or undefined if no constraint remains. */
export function extractStrictQuery(node: QueryNode): QueryNode | undefined {
  if (node.kind === "filter" || node.kind === "not") return node;
  if (!("children" in node)) return isRelaxable(node) ? undefined : node;
  const children = node.children.flatMap((child) => extractStrictQuery(child) ?? []);
  const isUnconstrained =
    children.length === 0 || (node.kind === "or" && children.length < node.children.length);
  return isUnconstrained ? undefined : { kind: node.kind, children };
}

/** Splits identifiers into their parts, and CJK text into characters and bigrams, which need no dictionary. */
export function buildLooseTerms(texts: RelaxableTerm[], folding: FoldOptions): LooseTerm[] {
  const terms = new Map<string, LooseTerm>();
  const hasCjk = texts.some(({ text }) => tokenize(text).some((token) => token.class === CJK));
  const wordWeight = hasCjk ? RELATED.wordAmongCjk : RELATED.word;
  for (const { text, boost, regions } of texts) {
    const add = (kind: LooseTerm["kind"], piece: string, weight: number, matchesFileName: boolean): void => {
      const key = `${kind} ${kind === "word" ? stemWord(piece) : piece}`;
      if (!terms.has(key))
        terms.set(key, { kind, text: piece.toLowerCase(), weight: weight * boost, matchesFileName, regions });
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
        // Add the whole identifier too, unless it is the entire query: then its files are exact hits already.
        if (parts.length > 1 && (texts.length > 1 || tokens.length > 1))
          add("identifier", token.text, RELATED.identifier, true);
        for (const part of parts) {
          const isMinor = isStopWord(part) || (part.length === 1 && parts.length > 1);
          // A number within a sentence is a quantity, not a file's name.
          const matchesFileName = !isMinor && part.length > 1 && (part === text || /\D/.test(part));
          add(isMinor ? "minor" : "word", part, isMinor ? RELATED.stopWord : wordWeight, matchesFileName);
        }
      }
    }
  }
  return [...terms.values()];
}

/** Returns the terms that may be pinyin: each term of plain letters, and all of them joined, as for "shu ju ku". */
export function buildPinyinTerms(texts: RelaxableTerm[]): LooseTerm[] {
  const letters = texts
    .map(({ text }) => text.replaceAll("'", "").replaceAll("ü", "v"))
    .filter((text) => /^[a-z]+$/.test(text));
  const all = new Set([...letters, ...(letters.length === texts.length ? [letters.join("")] : [])]);
  const regions = mergeRegionLimits(texts.map((term) => term.regions));
  return [...all]
    .filter((text) => text.length > 1 && !STOP_WORDS.has(text))
    .map((text) => ({ kind: "pinyin", text, weight: RELATED.pinyin, matchesFileName: false, regions }));
}

/**
 * Returns each word with kana or Hangul initials in its other spellings, which may share no character with it. For a query of
 * several terms, as one term's spellings are those of the whole query.
 */
export function buildSpellingTerms(texts: RelaxableTerm[], folding: FoldOptions): LooseTerm[] {
  return texts.flatMap(({ text: typed, boost, regions }): LooseTerm[] => {
    const word = fold(splitMergedInitials(typed), folding);
    if (word.length < 2 || !(hasKana(word) || hasInitial(word))) return [];
    const pattern = toSpellingPattern(word);
    if (!isVaried(pattern) || pattern.gaps.some((gap) => gap !== "run")) return [];
    const weight = RELATED.spelling * boost;
    return [
      { kind: "spelling", text: fold(typed, folding), pattern, weight, matchesFileName: false, regions },
    ];
  });
}

/** Makes a term count for nothing by itself where it would match just one character. */
export function discountLoneCharacter(term: LooseTerm): LooseTerm {
  if (term.kind === "pinyin") return { ...term, reading: "several" };
  return Array.from(term.text).length === 1
    ? { ...term, isInsufficient: true, matchesFileName: false }
    : term;
}
