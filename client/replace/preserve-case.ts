// Gives a new text the letter case and the naming style of the text that it replaces.

import type { Match } from "../../shared/search";

/** A word, or a part of a name: `parse`, `XML` and `File2` in `parseXMLFile2`. */
const PART = /\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?\p{Ll}+\p{N}*/gu;

type Casing = "upper" | "lower" | "capital";

/** `query` tells `username` for `userName`, which has lost its humps, from a word that never had any. */
export function preserveCase(
  text: string,
  match: Pick<Match, "text" | "inSnakeCase">,
  query: string,
): string {
  const oldParts = splitParts(match.text);
  const parts = splitParts(text);
  if (oldParts.length === 0 || parts.length === 0) return text;
  const isUpper = !/\p{Ll}/u.test(match.text) && /\p{Lu}.*\p{Lu}/su.test(match.text);
  const isLower = !/\p{Lu}/u.test(match.text);
  const oldJoiner = findJoiner(match.text);
  const joiner = oldParts.length === 1 && match.inSnakeCase ? "_" : oldJoiner;
  const isRestyled = joiner !== undefined && findJoiner(text) !== undefined;
  const styled = isRestyled ? parts.join(joiner) : text;
  if (isUpper) return styled.toUpperCase();

  const isCamel = isRestyled ? joiner === "" : findJoiner(text) === "";
  const keepsHumps = isCamel && (!isLower || findJoiner(query) !== "");
  if (isLower && !keepsHumps) return styled.toLowerCase();
  const casings = oldParts.map(readCasing);
  const recase = (part: string, index: number): string => {
    // With another number of parts, only the first has a counterpart.
    if (index === 0 || parts.length === casings.length) return applyCasing(part, casings[index]);
    return isRestyled && findJoiner(text) !== joiner
      ? applyCasing(part, isCamel ? "capital" : (casings.at(-1) ?? "lower"))
      : part;
  };
  let index = 0;
  return isRestyled ? parts.map(recase).join(joiner) : text.replace(PART, (part) => recase(part, index++));
}

function splitParts(text: string): string[] {
  return text.match(PART) ?? [];
}

/** What stands between the parts, if the text is one name of several: "_", "-", or nothing in camelCase. */
function findJoiner(text: string): string | undefined {
  const parts = splitParts(text);
  return parts.length > 1 ? ["", "_", "-"].find((joiner) => parts.join(joiner) === text) : undefined;
}

function readCasing(part: string): Casing {
  if (part === part.toLowerCase()) return "lower";
  return /^\p{Lu}{2}/u.test(part) ? "upper" : "capital";
}

function applyCasing(part: string, casing: Casing): string {
  if (casing === "upper") return part.toUpperCase();
  const lower = part.toLowerCase();
  return casing === "lower" ? lower : lower.replace(/^./u, (first) => first.toUpperCase());
}
