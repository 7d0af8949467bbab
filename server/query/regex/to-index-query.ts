// Literal extraction: the texts that every match of a regular expression must contain, as an index query.
import { RegExpParser, type AST } from "@eslint-community/regexpp";
import { foldCharacters, FULL_FOLDING } from "../../text/fold";
import type { IndexQuery } from "../index-query";

/** How many texts a part of a pattern may stand for, and how many a class: each costs the index a look-up. */
const MAX_TEXTS = 16;
const MAX_CLASS_SIZE = 4;
const MAX_REPEATS = 8;

const EVERYTHING: IndexQuery = { kind: "everything" };

/** What is known of a part of a pattern: every text that it can match, or else an index query that every match satisfies. */
type Literals = string[] | IndexQuery;

/** Matches every file in which the pattern matches, whether or not case matters. */
export function regexToIndexQuery(source: string, flags: string): IndexQuery {
  try {
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, {
      unicode: flags.includes("u"),
    });
    return toIndexQuery(extractAlternatives(pattern.alternatives));
  } catch (error) {
    // Groups nested thousands deep overflow the stack; such a pattern is run on every file.
    if (error instanceof RangeError) return EVERYTHING;
    throw error;
  }
}

function toIndexQuery(literals: Literals): IndexQuery {
  if (!Array.isArray(literals)) return literals;
  // A file that holds "colors" holds "color".
  const shortest = literals.filter(
    (text) => !literals.some((other) => other !== text && text.includes(other)),
  );
  return anyOf(shortest.map((text) => (text.trim() === "" ? EVERYTHING : { kind: "text", text })));
}

function anyOf(indexQueries: IndexQuery[]): IndexQuery {
  if (indexQueries.length === 0 || indexQueries.some((indexQuery) => indexQuery.kind === "everything"))
    return EVERYTHING;
  const children = indexQueries.flatMap((indexQuery) =>
    indexQuery.kind === "or" ? indexQuery.children : indexQuery,
  );
  return children.length > 1 ? { kind: "or", children } : children[0];
}

function allOf(indexQueries: IndexQuery[]): IndexQuery {
  const useful = indexQueries.flatMap((indexQuery) =>
    indexQuery.kind === "and" ? indexQuery.children : indexQuery.kind === "everything" ? [] : indexQuery,
  );
  const children = useful.some(isSelective) ? useful.filter(isSelective) : useful;
  return children.length > 1 ? { kind: "and", children } : (children.at(0) ?? EVERYTHING);
}

/** One or two ASCII characters are in most files, and cost the index more to look up than they save. */
function isSelective(indexQuery: IndexQuery): boolean {
  if (indexQuery.kind === "or") return indexQuery.children.every(isSelective);
  if (indexQuery.kind === "and") return indexQuery.children.some(isSelective);
  return indexQuery.kind === "text" && Buffer.byteLength(indexQuery.text.trim()) > 2;
}

/** Without the texts that an index cannot tell apart. */
function distinct(texts: string[]): string[] {
  return [
    ...new Map(texts.toReversed().map((text) => [foldCharacters(text, FULL_FOLDING), text])).values(),
  ].reverse();
}

function extractAlternatives(alternatives: AST.Alternative[]): Literals {
  const all = alternatives.map(({ elements }) => extractSequence(elements.flatMap(extractElement)));
  if (all.every((literals) => Array.isArray(literals))) {
    const texts = all.flat();
    if (texts.length <= MAX_TEXTS) return distinct(texts);
  }
  return anyOf(all.map(toIndexQuery));
}

function extractSequence(parts: Literals[]): Literals {
  const indexQueries: IndexQuery[] = [];
  let run = [""];
  for (const part of parts) {
    if (!Array.isArray(part)) {
      indexQueries.push(toIndexQuery(run), part);
      run = [""];
    } else if (run.length * part.length > MAX_TEXTS) {
      indexQueries.push(toIndexQuery(run));
      run = part;
    } else run = run.flatMap((head) => part.map((tail) => head + tail));
  }
  return indexQueries.length === 0 ? run : allOf([...indexQueries, toIndexQuery(run)]);
}

/** An element as parts that match one right after another. */
function extractElement(element: AST.Element): Literals[] {
  switch (element.type) {
    case "Character":
      // Each way to end a line would multiply the texts, and an index keeps none of them.
      return [
        element.value === 0x0a || element.value === 0x0d ? EVERYTHING : [String.fromCodePoint(element.value)],
      ];
    case "CharacterClass":
      return [listMembers(element) ?? EVERYTHING];
    case "Group":
    case "CapturingGroup":
      return element.alternatives.length === 1
        ? element.alternatives[0].elements.flatMap(extractElement)
        : [extractAlternatives(element.alternatives)];
    case "Quantifier":
      return extractRepetition(extractSequence(extractElement(element.element)), element.min, element.max);
    case "Assertion":
      return [];
    default:
      return [EVERYTHING];
  }
}

function extractRepetition(once: Literals, min: number, max: number): Literals[] {
  if (min === 0)
    return [max === 1 && Array.isArray(once) && once.length < MAX_TEXTS ? ["", ...once] : EVERYTHING];
  if (!Array.isArray(once)) return [once];
  const isShort = once.every((text) => text.length <= MAX_REPEATS);
  const repeats = Array<Literals>(Math.min(min, isShort ? MAX_REPEATS : 1)).fill(once);
  // A match both starts and ends with the repeats that it must have, so they join the text on either side.
  return max === repeats.length ? repeats : [...repeats, EVERYTHING, ...repeats];
}

function listMembers({ negate, elements }: AST.CharacterClass): string[] | undefined {
  const members: string[] = [];
  for (const element of elements) {
    if (element.type === "Character") members.push(String.fromCodePoint(element.value));
    else if (
      element.type === "CharacterClassRange" &&
      element.max.value - element.min.value < MAX_CLASS_SIZE
    ) {
      for (let code = element.min.value; code <= element.max.value; code++)
        members.push(String.fromCodePoint(code));
    } else return undefined;
  }
  const texts = distinct(members);
  return negate || texts.length === 0 || texts.length > MAX_CLASS_SIZE ? undefined : texts;
}
