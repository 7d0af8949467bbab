import { fold } from "../../text/fold";
import { partsOf } from "../../text/words";
import type { AssistContext } from "./context";

const NEIGHBOURS = 8;
/** Two edits turn a shorter word into too many others. */
const SHORTEST_FOR_TWO_EDITS = 6;
const SUSPECT_PARTS = 2;

/** What a word or identifier may be a typo of, the likeliest first. */
export async function spellingCorrections(context: AssistContext, word: string): Promise<string[]> {
  const isCompound = word.includes("_");
  const whole = isCompound ? [] : await nearestTo(context, word);
  const parts = partsOf(word);
  return whole.length === 0 && (isCompound || parts.length > 1)
    ? correctionsByPart(context, word, parts)
    : whole;
}

async function nearestTo(context: AssistContext, word: string): Promise<string[]> {
  const near = await neighboursOf(context, word, 1);
  return near.length > 0 || word.length < SHORTEST_FOR_TWO_EDITS ? near : neighboursOf(context, word, 2);
}

async function neighboursOf(
  { backend, signal }: AssistContext,
  word: string,
  edits: 1 | 2,
): Promise<string[]> {
  const found = await backend.words({ kind: "typo", text: word, edits }, NEIGHBOURS, signal);
  const others = found.map((near) => near.word).filter((near) => fold(near) !== fold(word));
  // The same letters in another order are a likelier slip than any other, however common the other word is.
  const letters = (text: string): string => Array.from(fold(text)).sort().join("");
  const swapped = others.filter((near) => letters(near) === letters(word));
  const likeliest = [...swapped, ...others];
  // The files' own capitals come last, for a search in which case matters.
  return [...new Set([...likeliest.map((near) => casedLike(word, near)), ...likeliest])];
}

/** Corrects one of the rarest parts, and prefers the identifiers that files hold. */
async function correctionsByPart(context: AssistContext, word: string, parts: string[]): Promise<string[]> {
  const { backend, signal } = context;
  let end = 0;
  const placed = parts.map((text) => {
    const start = word.indexOf(text, end);
    end = start + text.length;
    return { text, start, end };
  });
  const spelt = placed.filter(({ text }) => /^\p{L}{3}/u.test(text));
  const { counts } = await backend.frequencies(
    spelt.map(({ text }) => text),
    signal,
  );
  const corrections: string[] = [];
  for (const part of byFallingCount(spelt, counts).reverse().slice(0, SUSPECT_PARTS)) {
    const neighbours = await nearestTo(context, part.text);
    const replaced = neighbours.map((near) => word.slice(0, part.start) + near + word.slice(part.end));
    const held = (await backend.frequencies(replaced, signal)).counts;
    if (held.some((count) => count > 0)) return byFallingCount(replaced, held);
    corrections.push(...replaced.slice(0, 2));
  }
  return corrections;
}

function byFallingCount<Item>(items: Item[], counts: number[]): Item[] {
  return [...items.keys()].sort((left, right) => counts[right] - counts[left]).map((index) => items[index]);
}

/** Keeps the case that was typed, unless the word has capitals inside that make it readable. */
function casedLike(typed: string, word: string): string {
  if (/\p{Ll}\p{Lu}/u.test(word)) return word;
  if (typed === typed.toLowerCase()) return word.toLowerCase();
  if (typed.length > 1 && typed === typed.toUpperCase()) return word.toUpperCase();
  return word.replace(
    /^(.)(.*)/u,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}
