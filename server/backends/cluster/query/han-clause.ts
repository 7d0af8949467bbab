// Clauses for pinyin, which reaches a backend as a string of possible Han characters for each position.
import type { IndexQuery } from "../../../query/index-query";
import { fold } from "../../../text/fold";
import { CJK, tokenize } from "../../../text/tokens";
import type { Selection } from "../../backend";
import { allWithinBudget, MATCH_ALL_INEXACT, anyTerm, inexact, type Clause } from "./clause";
import type { Variants } from "./term-variants";

// Two pinyin syllables expand to thousands of character pairs, and two initials to a million.
const MAX_PAIRS = 20_000;
const MAX_RARE_DOC_FREQUENCY = 100;

/** Requires one of each position's characters, and one of the pairs at the two adjacent positions with the fewest. */
export function hanClause(choices: string[], variants: Variants, budget: number): Clause {
  const sets = toCharacterSets(choices).map((set) => set.flatMap(variants));
  const isIndexed = (text: string): boolean =>
    Array.from(text).length === 1 && tokenize(text).at(0)?.class === CJK;
  if (!sets.flat().every(isIndexed)) return MATCH_ALL_INEXACT;
  const narrowest = findNarrowestPair(sets);
  const pairs = narrowest?.[0].flatMap((first) => narrowest[1].map((second) => first + second));
  const lists = pairs ? [pairs, ...sets] : sets;
  return inexact(
    allWithinBudget(
      lists.map((terms) => anyTerm("words", terms)),
      budget,
    ),
  );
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
