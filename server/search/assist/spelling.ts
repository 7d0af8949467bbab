import type { WordFrequency } from "../../backends/backend";
import { TYPO_ODDS } from "../../scoring/weights";
import { withinEdits } from "../../text/edits";
import { fold } from "../../text/fold";
import { splitIdentifier } from "../../text/words";
import { type AssistContext, countHolders } from "./context";

const NEIGHBOURS = 12;
const SUSPECT_PARTS = 2;
/** Two edits turn a shorter word into too many others. */
const SHORTEST_FOR_TWO_EDITS = 6;
/** From this length two edits cost the index no more than one. */
const LONG_WORD = 9;
/** The neighbours of a word this short cost a scan of the vocabulary. */
const SHORT_WORD = 4;
/** A part in a larger share of the files is hardly a slip. */
const RARE_SHARE = 0.0005;

/** What a word or identifier may be a typo of, the likeliest first. */
export async function spellingCorrections(context: AssistContext, word: string): Promise<string[]> {
  const isCompound = word.includes("_");
  const whole = isCompound ? [] : await neighboursOf(context, word);
  if (whole.length > 0 || (!isCompound && splitIdentifier(word).length < 2)) return whole;

  const tried = new Set([fold(word)]);
  for await (const correction of correctionsByPart(context, word)) {
    if (tried.has(fold(correction))) continue;
    tried.add(fold(correction));
    if ((await countHolders(context, correction)) > 0) return [correction];
  }
  return [];
}

async function neighboursOf({ backend, signal }: AssistContext, word: string): Promise<string[]> {
  const typed = fold(word);
  const lookUp = async (edits: 1 | 2): Promise<WordFrequency[]> =>
    (await backend.words({ kind: "typo", text: word, edits }, NEIGHBOURS * edits, signal)).filter(
      (near) => fold(near.word) !== typed,
    );
  let found = await lookUp(word.length >= LONG_WORD ? 2 : 1);
  if (found.length === 0 && word.length >= SHORTEST_FOR_TWO_EDITS && word.length < LONG_WORD)
    found = await lookUp(2);

  const swaps = swapsOf(typed);
  const likelihood = ({ word: near, docFrequency: files }: WordFrequency): number =>
    files *
    (swaps.includes(fold(near))
      ? TYPO_ODDS.transposition
      : withinEdits(fold(near), typed, 1)
        ? TYPO_ODDS.oneEdit
        : 1);
  const likeliest = found
    .sort((left, right) => likelihood(right) - likelihood(left))
    .map((near) => near.word);
  // The files' own capitals come next, for a search in which case matters.
  return [...new Set(likeliest.flatMap((near) => [casedLike(word, near), near]))];
}

/** The identifier with one of its rarest parts changed; lazily, as the first that a file holds will do. */
async function* correctionsByPart(context: AssistContext, word: string): AsyncGenerator<string> {
  let end = 0;
  const parts = splitIdentifier(word)
    .map((text) => {
      const start = word.indexOf(text, end);
      end = start + text.length;
      return { text, before: word.slice(0, start), after: word.slice(end) };
    })
    .filter(({ text }) => /^\p{L}{3}/u.test(text));
  const texts = parts.map(({ text }) => text);
  const { docCount: files, docFrequencies: counts } = await context.backend.frequencies(
    texts,
    context.signal,
  );
  const rarestFirst = [...parts.keys()].sort((left, right) => counts[left] - counts[right]);
  for (const index of rarestFirst.slice(0, SUSPECT_PARTS)) {
    const { text, before, after } = parts[index];
    const isShort = text.length <= SHORT_WORD;
    if (isShort) for (const swapped of swapsOf(text)) yield before + swapped + after;
    if (isShort && counts[index] > 1 + files * RARE_SHARE) continue;
    for (const near of await neighboursOf(context, text)) yield before + near + after;
  }
}

function swapsOf(word: string): string[] {
  const letters = Array.from(word);
  return letters.slice(1).map((next, at) => letters.toSpliced(at, 2, next, letters[at]).join(""));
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
