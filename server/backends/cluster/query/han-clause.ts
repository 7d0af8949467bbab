import type { IndexQuery } from "../../../query/index-query";
import { CJK } from "../../../text/characters";
import { fold } from "../../../text/fold";
import { tokenize } from "../../../text/tokens";
import type { Selection } from "../../backend";
import { allAffordable, ANYTHING, anyTerm, loosened, type Clause } from "./clause";

// Two syllables of pinyin stand for thousands of pairs of characters, and two initials for a million.
const MOST_PAIRS = 20_000;
const FEW_FILES = 100;

/** Asks for one of each position's characters, and for the pairs at the place where they are fewest. */
export function hanClause(choices: string[], budget: number): Clause {
  const sets = setsOf(choices);
  const isIndexed = (text: string): boolean =>
    Array.from(text).length === 1 && tokenize(text).at(0)?.class === CJK;
  if (!sets.flat().every(isIndexed)) return ANYTHING;
  const narrowest = narrowestOf(sets);
  const pairs = narrowest?.[0].flatMap((first) => narrowest[1].map((second) => first + second));
  const lists = pairs ? [pairs, ...sets] : sets;
  return loosened(
    allAffordable(
      lists.map((terms) => anyTerm("words", terms)),
      budget,
    ),
  );
}

/**
 * Any few Latin letters may be pinyin initials, which nearly every Chinese file could hold for all that the cluster
 * can tell. Related files are not worth fetching them all at each keystroke. `counts` are the ranking terms'.
 */
export function withoutVagueReadings(selection: Selection, counts: number[]): Selection {
  const { indexQuery, byName, ranking } = selection;
  if (!byName) return selection;
  const common = new Set(ranking.filter((_, at) => counts[at] > FEW_FILES).map((term) => term.indexQuery));
  const isVague = (part: IndexQuery): boolean =>
    part.kind === "han" && part.choices.length > 1 && !narrowestOf(setsOf(part.choices));
  const pruned = (part: IndexQuery): IndexQuery => {
    // `byName` is what must hold exactly, a pinyin: term included.
    if (part === byName || !("children" in part)) return part;
    const isLoose = part.kind === "or" && common.has(part);
    return {
      ...part,
      children: isLoose ? part.children.filter((child) => !isVague(child)) : part.children.map(pruned),
    };
  };
  return {
    ...selection,
    indexQuery: pruned(indexQuery),
    ranking: ranking.map((term) => ({ ...term, indexQuery: pruned(term.indexQuery) })),
  };
}

function setsOf(choices: string[]): string[][] {
  return choices.map((choice) => [...new Set(Array.from(choice, (character) => fold(character)))]);
}

/** The two neighbouring sets that make the fewest pairs, unless even those are too many. */
function narrowestOf(sets: string[][]): string[][] | undefined {
  const sizeOf = ([firsts, seconds]: string[][]): number => firsts.length * seconds.length;
  const neighbours = sets.slice(1).map((set, at) => [sets[at], set]);
  return neighbours
    .filter((two) => sizeOf(two) <= MOST_PAIRS)
    .sort((left, right) => sizeOf(left) - sizeOf(right))
    .at(0);
}
