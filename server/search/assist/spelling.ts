import type { WordFrequency } from "../../backends/backend";
import { TYPO_ODDS } from "../../scoring/weights";
import { withinEdits } from "../../text/edits";
import { fold } from "../../text/fold";
import { splitIdentifier } from "../../text/words";
import { type AssistContext, estimateDocFrequency } from "./context";

const NEIGHBOURS_PER_EDIT = 12;
const MAX_SUSPECT_PARTS = 2;
/** Two edits turn a shorter word into too many others. */
const MIN_TWO_EDIT_LENGTH = 6;
/** From this length two edits cost the index no more than one. */
const LONG_WORD_LENGTH = 9;
/** The neighbours of a word this short cost a scan of the vocabulary. */
const SHORT_WORD_LENGTH = 4;
/** A part in a larger share of the files is hardly a slip. */
const MAX_RARE_PART_SHARE = 0.0005;

/** What a word or identifier may be a typo of, the likeliest first. */
export async function findSpellingCorrections(context: AssistContext, word: string): Promise<string[]> {
  const isCompound = word.includes("_");
  const whole = isCompound ? [] : await findNeighbours(context, word);
  if (whole.length > 0 || (!isCompound && splitIdentifier(word).length < 2)) return whole;

  const tried = new Set([fold(word)]);
  for await (const correction of correctIdentifierParts(context, word)) {
    if (tried.has(fold(correction))) continue;
    tried.add(fold(correction));
    if ((await estimateDocFrequency(context, correction)) > 0) return [correction];
  }
  return [];
}

async function findNeighbours({ backend, signal }: AssistContext, word: string): Promise<string[]> {
  const typed = fold(word);
  const lookUp = async (edits: 1 | 2): Promise<WordFrequency[]> =>
    (await backend.words({ kind: "typo", text: word, edits }, NEIGHBOURS_PER_EDIT * edits, signal)).filter(
      (near) => fold(near.word) !== typed,
    );
  let found = await lookUp(word.length >= LONG_WORD_LENGTH ? 2 : 1);
  if (found.length === 0 && word.length >= MIN_TWO_EDIT_LENGTH && word.length < LONG_WORD_LENGTH)
    found = await lookUp(2);

  const transpositions = listTranspositions(typed);
  const likelihood = ({ word: near, docFrequency }: WordFrequency): number =>
    docFrequency *
    (transpositions.includes(fold(near))
      ? TYPO_ODDS.transposition
      : withinEdits(fold(near), typed, 1)
        ? TYPO_ODDS.oneEdit
        : 1);
  const likeliest = found
    .sort((left, right) => likelihood(right) - likelihood(left))
    .map((near) => near.word);
  // The files' own capitals come next, for a search in which case matters.
  return [...new Set(likeliest.flatMap((near) => [matchCase(word, near), near]))];
}

/** The identifier with one of its rarest parts changed; lazily, as the first that a file holds will do. */
async function* correctIdentifierParts(context: AssistContext, word: string): AsyncGenerator<string> {
  let end = 0;
  const parts = splitIdentifier(word)
    .map((text) => {
      const start = word.indexOf(text, end);
      end = start + text.length;
      return { text, before: word.slice(0, start), after: word.slice(end) };
    })
    .filter(({ text }) => /^\p{L}{3}/u.test(text));
  const texts = parts.map(({ text }) => text);
  const { docCount, docFrequencies } = await context.backend.frequencies(texts, context.signal);
  const rarestFirst = [...parts.keys()].sort((left, right) => docFrequencies[left] - docFrequencies[right]);
  for (const index of rarestFirst.slice(0, MAX_SUSPECT_PARTS)) {
    const { text, before, after } = parts[index];
    const isShort = text.length <= SHORT_WORD_LENGTH;
    if (isShort) for (const transposed of listTranspositions(text)) yield before + transposed + after;
    if (isShort && docFrequencies[index] > 1 + docCount * MAX_RARE_PART_SHARE) continue;
    for (const near of await findNeighbours(context, text)) yield before + near + after;
  }
}

function listTranspositions(word: string): string[] {
  const letters = Array.from(word);
  return letters.slice(1).map((next, at) => letters.toSpliced(at, 2, next, letters[at]).join(""));
}

/** Keeps the case that was typed, unless the word has capitals inside that make it readable. */
function matchCase(typed: string, word: string): string {
  if (/\p{Ll}\p{Lu}/u.test(word)) return word;
  if (typed === typed.toLowerCase()) return word.toLowerCase();
  if (typed.length > 1 && typed === typed.toUpperCase()) return word.toUpperCase();
  return word.replace(
    /^(.)(.*)/u,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}
