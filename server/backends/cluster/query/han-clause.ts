// Clauses for pinyin, kana and Hangul initials, which reach a backend as a string of possible characters for each position.
import type { IndexQuery } from "../../../query/index-query";
import { fold } from "../../../text/fold";
import { CJK, toBigrams, tokenize } from "../../../text/tokens";
import type { Selection } from "../../backend";
import { allWithinBudget, MATCH_ALL_INEXACT, anyTerm, inexact, leaf, type Clause } from "./clause";
import type { Variants } from "./term-variants";

// Two pinyin syllables expand to thousands of character pairs, and two initials to a million.
const MAX_PAIRS = 20_000;
const MAX_RARE_DOC_FREQUENCY = 100;
const MAX_RANGES = 8;

export function hanClause(choices: string[], variants: Variants, budget: number): Clause {
  const sets = toCharacterSets(choices).map((set) => set.flatMap(variants));
  const isIndexed = (text: string): boolean =>
    Array.from(text).length === 1 && tokenize(text).at(0)?.class === CJK;
  if (!sets.flat().every(isIndexed)) return MATCH_ALL_INEXACT;
  return inexact(allWithinBudget(requireByRanges(sets) ?? requireByLists(sets), budget));
}

/**
 * Requires a pair at every two adjacent positions, if each set is a few ranges of code points. The syllables of a Hangul
 * initial are one range, and far too many to list in pairs.
 */
function requireByRanges(sets: string[][]): Clause[] | undefined {
  const ranges = sets.map(toRanges);
  if (!ranges.every(({ length }) => length > 0 && length <= MAX_RANGES)) return undefined;
  const classes = ranges.map((members) => `[${members.join("")}]`);
  const patterns = new Set(classes.length > 1 ? toBigrams(classes) : classes);
  return Array.from(patterns, (pattern) => leaf({ regexp: { words: pattern } }));
}

/** As in a regex's character class. */
function toRanges(set: string[]): string[] {
  const members = new Set(set.map((character) => character.codePointAt(0) ?? 0));
  return [...members]
    .filter((first) => !members.has(first - 1))
    .map((first) => {
      let last = first;
      while (members.has(last + 1)) last++;
      return `${String.fromCodePoint(first)}-${String.fromCodePoint(last)}`;
    });
}

/** Requires one of each position's characters, and one of the pairs at the two adjacent positions with the fewest. */
function requireByLists(sets: string[][]): Clause[] {
  const narrowest = findNarrowestPair(sets);
  const pairs = narrowest?.[0].flatMap((first) => narrowest[1].map((second) => first + second));
  return (pairs ? [pairs, ...sets] : sets).map((terms) => anyTerm("words", terms));
}

/**
 * Any few Latin letters may be pinyin initials, and as far as the cluster can tell, nearly every Chinese file matches
 * those. Related hits do not justify fetching all those files at every keystroke, so such readings are dropped from
 * common terms. `docFrequencies` has one entry per ranking term.
 */
export function pruneBroadPinyin(selection: Selection, docFrequencies: number[]): Selection {
  const { indexQuery, byName, ranking } = selection;
  if (!byName) return selection;
  const common = new Set(
    ranking
      .filter((_, index) => docFrequencies[index] > MAX_RARE_DOC_FREQUENCY)
      .map((term) => term.indexQuery),
  );
  const isTooBroad = (part: IndexQuery): boolean =>
    part.kind === "han" && part.choices.length > 1 && !findNarrowestPair(toCharacterSets(part.choices));
  const prune = (part: IndexQuery): IndexQuery => {
    // `byName` is the part that must match exactly, including any pinyin: term, so it is never pruned.
    if (part === byName || !("children" in part)) return part;
    const isLoose = part.kind === "or" && common.has(part);
    return {
      ...part,
      children: isLoose ? part.children.filter((child) => !isTooBroad(child)) : part.children.map(prune),
    };
  };
  return {
    ...selection,
    indexQuery: prune(indexQuery),
    ranking: ranking.map((term) => ({ ...term, indexQuery: prune(term.indexQuery) })),
  };
}

function toCharacterSets(choices: string[]): string[][] {
  return choices.map((choice) => [...new Set(Array.from(choice, (character) => fold(character)))]);
}

/** The two adjacent sets that form the fewest pairs; undefined if even those exceed MAX_PAIRS. */
function findNarrowestPair(sets: string[][]): string[][] | undefined {
  const countPairs = ([firsts, seconds]: string[][]): number => firsts.length * seconds.length;
  const neighbours = sets.slice(1).map((set, index) => [sets[index], set]);
  return neighbours
    .filter((pair) => countPairs(pair) <= MAX_PAIRS)
    .sort((left, right) => countPairs(left) - countPairs(right))
    .at(0);
}
