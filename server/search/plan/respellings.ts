// Plans the search for other spellings of the whole query. Each respelling is a pass of its own: an index query that
// proposes files, and one loose term that decides on them and marks the match.
import { LIMITS } from "../../../shared/limits";
import type { RankingTerm } from "../../backends/backend";
import type { LooseTerm } from "../../match/loose-finder";
import type { MatchOptions } from "../../match/options";
import type { IndexQuery, TextQuery } from "../../query/index-query";
import { mergeRegionLimits } from "../../query/regions";
import { collectPositiveTerms, type QueryNode } from "../../query/syntax";
import { DEFINED_NAME } from "../../scoring/weights";
import { fold } from "../../text/fold";
import { hasHangul, hasInitial, splitMergedInitials } from "../../text/hangul";
import { stripIgnorables } from "../../text/ignorables";
import { isOptional, type Piece } from "../../text/piece";
import type { Pinyin } from "../../text/pinyin";
import { removeRuby } from "../../text/ruby";
import { type Gap, isVaried, type SpellingPattern, toSpellingPattern } from "../../text/spelling";
import { hasHan } from "../../text/tokens";
import { hasAlternatives } from "./intent";
import { collectRelaxableTerms } from "./loose-terms";
import { pieceToIndexQuery, runToIndexQuery } from "./piece-queries";
import { pinyinToIndexQuery } from "./query-plan";

export interface Respelling {
  term: LooseTerm;
  indexQuery: IndexQuery;
  ranking: RankingTerm[];
  /**
   * Set if the index can only tell that a file has the pieces somewhere, so that most candidates may fail. The pass ends
   * after so many in a row. The rest can still be related by their words.
   */
  maxMisses?: number;
}

/** Shorter names are too often something else: `x1` is not `x-1`. */
const MIN_NAME_LENGTH = 4;
/** Shorter pinyin is too often English: `name` reads as 那么. */
const MIN_PINYIN_LENGTH = 5;
/** Each mix of styles costs a lookup, so a name with more parts is looked up in one style at a time. */
const MAX_MIXED_PARTS = 6;
/** Korean has few syllables and writes most compounds both ways, so more files have the pieces, and more is lost by stopping. */
const MAX_MISSES = { hangul: 400, other: 48 };

/**
 * Few files have ruby, and it breaks the very pairs that files are tried by, so these get a pass of their own. Chinese has
 * 《 around titles, so a reading's commonest letters must be there too.
 */
const HAS_RUBY = anyOf([
  { kind: "text", text: "<rt", endsWord: true },
  allOf([
    { kind: "text", text: "《" },
    { kind: "han", choices: ["いうかきくしつん"] },
  ]),
]);

/** In the order of their hits. There are none unless all that the query looks for is a sequence of plain terms. */
export function planRespellings(root: QueryNode, options: MatchOptions, pinyin?: Pinyin): Respelling[] {
  const terms = collectRelaxableTerms(root);
  const isPlain = terms.length > 0 && terms.length === collectPositiveTerms(root).length;
  if (!isPlain || hasAlternatives(root)) return [];
  const texts = terms.map(({ text }) => stripIgnorables(text));
  const regions = mergeRegionLimits(terms.map((term) => term.regions));
  return [...planPattern(texts, options), ...planFullPinyin(texts, pinyin)].map((respelling) => ({
    ...respelling,
    term: { ...respelling.term, regions },
  }));
}

function planFullPinyin(texts: string[], pinyin: Pinyin | undefined): Respelling[] {
  const text = texts.join("'").replaceAll("ü", "v");
  if (!/^[a-z']+$/.test(text) || text.replaceAll("'", "").length < MIN_PINYIN_LENGTH) return [];
  if (!pinyin?.spellings(text, "full").length) return [];
  const indexQuery = pinyinToIndexQuery(text, pinyin, "full");
  return [
    {
      term: { kind: "pinyin", text, reading: "full", weight: 1, matchesFileName: false },
      indexQuery,
      ranking: [{ indexQuery, weight: 1, label: `${texts.join(" ")} as pinyin` }],
    },
  ];
}

/**
 * Spaces and ruby beside CJK, other kana, unfinished Hangul, and the styles of an identifier. First come the spellings that
 * leave its words and CJK runs in one piece.
 */
function planPattern(texts: string[], options: MatchOptions): Respelling[] {
  const typed = texts.join(" ");
  const folded = fold(splitMergedInitials(typed), { ...options, keepAsciiCase: true });
  const base = removeRuby(folded);
  const pattern = toSpellingPattern(base);
  const { pieces, gaps } = pattern;
  const hasOtherLetters = base !== folded || isVaried(pattern);
  // If the only gaps are those between the terms, a file with any spelling has every term, and is an exact hit.
  const exactGaps = options.caseSensitive || options.wholeWord ? 0 : texts.length - 1;
  if (gaps.length <= exactGaps && !hasOtherLetters) return [];
  if (pieces.length === 0 || pieces.length > LIMITS.termExpansion) return [];
  if (isName(pattern) && listTexts(pattern).join("").length < MIN_NAME_LENGTH) return [];

  const text = fold(typed, options);
  const term: LooseTerm = { kind: "spelling", text, pattern, weight: 1, matchesFileName: false };
  const maxMisses = hasHangul(base) ? MAX_MISSES.hangul : MAX_MISSES.other;
  const respellings: Respelling[] = [];
  if (hasOtherLetters || gaps.some((gap) => gap !== "run"))
    respellings.push({
      term,
      ...planUnbroken(pattern, text),
      maxMisses: hasInitial(base) ? maxMisses : undefined,
    });
  if (gaps.every((gap) => gap === "space")) return respellings;

  const { indexQuery, ranking } = planBroken(pattern);
  if (hasHan(base)) respellings.push({ term, indexQuery: allOf([HAS_RUBY, indexQuery]), ranking, maxMisses });
  return [...respellings, { term, indexQuery, ranking, maxMisses }];
}

type Lookup = Pick<Respelling, "indexQuery" | "ranking">;

function planUnbroken(pattern: SpellingPattern, typed: string): Lookup {
  if (isName(pattern)) {
    const parts = listTexts(pattern);
    const indexQuery = anyOf(listJoinedQueries(parts).filter(({ text }) => text !== typed));
    const name = parts.join("");
    const label = `${parts.join(" ")} as one identifier`;
    return { indexQuery, ranking: [{ indexQuery, weight: 1, definitionBonus: DEFINED_NAME, name, label }] };
  }
  return requireAll(
    splitPattern(pattern, ["space"]).map((group) => {
      const texts = listTexts(group);
      return isName(group) ? rankBy(anyOf(listJoinedQueries(texts)), texts) : rankByRun(group.pieces);
    }),
  );
}

function planBroken(pattern: SpellingPattern): Lookup {
  const groups = splitPattern(pattern, ["space", "run"]).filter(({ pieces }) => !isOptional(pieces[0]));
  const { indexQuery, ranking } = requireAll(
    groups.map((group) => {
      const texts = listTexts(group);
      if (!isName(group)) return rankBy(pieceToIndexQuery(group.pieces[0]), texts);
      const joined = groups.length > 1 ? listJoinedQueries(texts) : [];
      return rankBy(anyOf([...listApartQueries(texts), ...joined]), texts);
    }),
  );
  // Spaces break few of a run's pairs, so the files with most of them are tried first.
  const pairs = splitPattern(pattern, ["space", "joint"]).flatMap(({ pieces }) => {
    const typed = pieces.filter(({ text }) => text !== "");
    return typed.slice(1).map((second, at) => rankByRun([typed[at], second].map(requirePiece)));
  });
  return { indexQuery, ranking: [...ranking, ...pairs] };
}

function isName({ gaps }: SpellingPattern): boolean {
  return gaps.length > 0 && gaps.every((gap) => gap === "joint");
}

function listTexts({ pieces }: SpellingPattern): string[] {
  return pieces.map(({ text }) => text);
}

function requirePiece({ text, forms }: Piece): Piece {
  return { text, forms: forms?.filter((form) => form.length > 0) };
}

function splitPattern({ pieces, gaps }: SpellingPattern, atGaps: Gap[]): SpellingPattern[] {
  const starts = [0, ...gaps.flatMap((gap, at) => (atGaps.includes(gap) ? at + 1 : []))];
  return starts.map((start, at) => {
    const end = starts.at(at + 1) ?? pieces.length;
    return { pieces: pieces.slice(start, end), gaps: gaps.slice(start, end - 1) };
  });
}

/**
 * The words that an identifier's parts may make: each by itself, with numbers kept to their words as in `base64_encode`,
 * and with two parts as one word, as in `mysql_connection`, or with just one break, as in `RedisModule_Call`.
 */
function listWordings(parts: string[]): string[][] {
  const breakAt = (isBreak: (at: number) => boolean): string =>
    parts.map((part, at) => (at > 0 && isBreak(at) ? ` ${part}` : part)).join("");
  const joints = parts.length <= MAX_MIXED_PARTS ? [...parts.keys()].slice(1) : [];
  const wordings = new Set([
    parts.join(" "),
    breakAt((at) => !/^\d/.test(parts[at])),
    ...joints.map((joint) => breakAt((at) => at !== joint)),
    ...joints.map((joint) => breakAt((at) => at === joint)),
  ]);
  return Array.from(wordings, (wording) => wording.split(" ")).filter((words) => words.length > 1);
}

/** camelCase and snake_case are also found within a longer identifier. A mix counts only whole, which is cheaper. */
function listJoinedQueries(parts: string[]): TextQuery[] {
  const texts = [parts.join(""), ...listWordings(parts).map((words) => words.join("_"))];
  return texts.map((text, at) => ({ kind: "text", text, startsWord: at > 1, endsWord: at > 1 }));
}

/** For words with hyphens or spaces between. A word has one query for all wordings, so that it is looked up once. */
function listApartQueries(parts: string[]): IndexQuery[] {
  const queries = new Map<string, IndexQuery>();
  const toQuery = (text: string): IndexQuery => {
    const query = queries.get(text) ?? { kind: "text", text, startsWord: true, endsWord: true };
    queries.set(text, query);
    return query;
  };
  return listWordings(parts).map((words) => allOf(words.map(toQuery)));
}

function allOf(children: IndexQuery[]): IndexQuery {
  return { kind: "and", children };
}

function anyOf(children: IndexQuery[]): IndexQuery {
  return { kind: "or", children };
}

function rankBy(indexQuery: IndexQuery, words: string[]): RankingTerm {
  return { indexQuery, weight: 1, label: words.join(" ") };
}

function rankByRun(pieces: Piece[]): RankingTerm {
  return rankBy(runToIndexQuery(pieces), [pieces.map(({ text }) => text).join("")]);
}

function requireAll(ranking: RankingTerm[]): Lookup {
  return { indexQuery: allOf(ranking.map(({ indexQuery }) => indexQuery)), ranking };
}
