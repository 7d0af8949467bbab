// Mapping version 1 stored apart the characters that folding now unifies, such as 沢 and 泽 or ё and е. While such an
// index is under the alias, each term is looked up in all of its variants. Folding the typed text the old way would
// not do, since the search layer hands down some texts already folded. A newer index holds none but the folded
// variant, so one query serves both, also across the moment when one replaces the other.
import { fold, FULL_FOLDING } from "../../../text/fold";
import { listLookAlikes } from "../../../text/variants";

/** The characters that an index may have stored for a folded one, that one first. */
export type Variants = (character: string) => string[];

export const NO_VARIANTS: Variants = (character) => [character];

let firstVersionGroups: Map<string, string[]> | undefined;

export const FIRST_VERSION_VARIANTS: Variants = (character) =>
  (firstVersionGroups ??= groupByFolding()).get(character) ?? [character];

function groupByFolding(): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const character of listLookAlikes()) {
    const folded = fold(character);
    const stored = fold(character, { ...FULL_FOLDING, keepLookAlikes: true });
    groups.set(folded, [...new Set([...(groups.get(folded) ?? [folded]), stored])]);
  }
  return groups;
}

/**
 * Every variant of a folded text, the text itself first. If there are more than `limit`, they are those of the longest
 * prefix that has no more, and `isWhole` is false.
 */
export function expandVariants(
  folded: string,
  variants: Variants,
  limit: number,
): { texts: string[]; isWhole: boolean } {
  let texts = [""];
  for (const character of folded) {
    const choices = variants(character);
    if (texts[0] !== "" && texts.length * choices.length > limit) return { texts, isWhole: false };
    texts = texts.flatMap((text) => choices.map((choice) => text + choice));
  }
  return { texts, isWhole: true };
}
