// The terms that rank a query's files beside those that were typed: its words as one identifier, and its loose terms.
import { LIMITS } from "../../../shared/limits";
import type { RankingTerm } from "../../backends/backend";
import type { LooseTerm } from "../../match/loose-finder";
import type { IndexQuery } from "../../query/index-query";
import type { QueryNode } from "../../query/syntax";
import { CJK_PHRASE, DEFINED_IN_RELATED, DEFINED_NAME, JOINED_WORDS } from "../../scoring/weights";
import type { FoldOptions } from "../../text/fold";
import type { Pinyin } from "../../text/pinyin";
import { CJK, tokenize } from "../../text/tokens";
import { findNameWords, listWordPairs } from "./intent";
import { buildLooseTerms, collectRelaxableTerms } from "./loose-terms";
import { runToIndexQuery } from "./piece-queries";
import { pinyinToIndexQuery } from "./query-plan";

/** Of a sentence, only the first pairs are joined: each costs two lookups. */
const MAX_PAIRS = 8;

/** Adds to the terms that were `typed` their joined words, and the characters and pairs of each CJK_PHRASE. */
export function planExactRanking(typed: RankingTerm[], root: QueryNode, folding: FoldOptions): RankingTerm[] {
  const phrases = collectRelaxableTerms(root).filter(({ text }) => countCjk(text) >= CJK_PHRASE.minLength);
  const isPhrase = ({ name }: RankingTerm): boolean => phrases.some(({ text }) => text === name);
  const parts = buildLooseTerms(phrases, folding).slice(0, LIMITS.termExpansion);
  return [
    ...typed.map((term) => (isPhrase(term) ? { ...term, weight: term.weight * CJK_PHRASE.boost } : term)),
    ...parts.map((part) => toRankingTerm(part, undefined)),
    ...planWholeName(root),
  ];
}

function countCjk(text: string): number {
  return tokenize(text).reduce((count, token) => count + (token.class === CJK ? token.text.length : 0), 0);
}

/** `isSentence`: see LOOSE_WORD. */
export function toRankingTerm(term: LooseTerm, pinyin: Pinyin | undefined, isSentence = false): RankingTerm {
  const { kind, text, weight, matchesFileName } = term;
  return {
    indexQuery: toIndexQuery(term, pinyin),
    weight,
    name: matchesFileName ? text : undefined,
    definitionBonus: kind === "identifier" ? DEFINED_IN_RELATED : undefined,
    isLooseWord: isSentence && kind === "word",
    label: kind === "pinyin" ? `${text} as pinyin` : text,
  };
}

function toIndexQuery({ kind, text, reading, pattern }: LooseTerm, pinyin: Pinyin | undefined): IndexQuery {
  if (kind === "word") return { kind: "stem", word: text };
  if (kind === "pinyin") return pinyinToIndexQuery(text, pinyin, reading);
  if (pattern) return runToIndexQuery(pattern.pieces);
  return { kind: "text", text, startsWord: kind === "minor", endsWord: kind === "minor" };
}

/** Words in order are also one identifier. */
function planWholeName(root: QueryNode): RankingTerm[] {
  const words = findNameWords(root) ?? [];
  return words.length > 1
    ? [{ ...toJoinedTerm(words, spellAllWays(words), JOINED_WORDS.all), definitionBonus: DEFINED_NAME }]
    : [];
}

/** No file has an identifier of all the words, or it would be an exact hit. It may have one of two neighbours. */
export function planWordPairs(root: QueryNode): RankingTerm[] {
  const pairs = findNameWords(root)?.length === 2 ? [] : listWordPairs(root).slice(0, MAX_PAIRS);
  return pairs.map((pair) => toJoinedTerm(pair, [pair.join(""), pair.join("_")], JOINED_WORDS.pair));
}

/** camelCase and snake_case, after a prefix as in `RedisModule_Call` and `uv__io_stop`, and as a private name. */
function spellAllWays(words: string[]): string[] {
  const [camel, snake] = [words.join(""), words.join("_")];
  const prefixed = [
    ...[1, 2]
      .slice(0, words.length - 1)
      .map((count) => `${words.slice(0, count).join("")}_${words.slice(count).join("")}`),
    `${words[0]}__${words.slice(1).join("_")}`,
  ];
  return [...new Set([camel, snake, ...prefixed, `_${camel}`, `_${snake}`, `__${snake}`, `__${snake}__`])];
}

function toJoinedTerm(words: string[], spellings: string[], weight: number): RankingTerm {
  // The first two are also worth finding within a longer identifier. The others count only whole, which is cheaper.
  const children = spellings.map((text, at): IndexQuery => ({
    kind: "text",
    text,
    startsWord: at > 1,
    endsWord: at > 1,
  }));
  return { indexQuery: { kind: "or", children }, weight, label: `${words.join(" ")} as one identifier` };
}
