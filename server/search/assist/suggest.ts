import type { WordFrequency } from "../../backends/backend";
import { collectPositiveTerms, type Query } from "../../query/syntax";
import { TYPO_ODDS } from "../../scoring/weights";
import { hasHan, WORD } from "../../text/characters";
import { withinEdits } from "../../text/edits";
import { fold } from "../../text/fold";
import { loadPinyin } from "../../text/pinyin";
import { tokenize } from "../../text/tokens";
import { splitIdentifier } from "../../text/words";
import { type AssistContext, withCandidates } from "./context";

// This runs on every search without an exact hit, so it gives up early on what is a sentence rather than a slip.
const MAX_WORDS = 8;
const MAX_TYPOS = 3;
const MAX_SEARCHES = 4;
/** A word in no more files than this may be a slip that someone else made too. */
const MAX_RARE_DOC_FREQUENCY = 3;
const MAX_RARE_WORDS = 2;

interface Word {
  text: string;
  start: number;
}

type Typo = Word & { corrections: string[] };

/** "Did you mean": `text` with its misspelt words replaced by words of the workspace, if that has exact hits. */
export async function suggestQuery(
  context: AssistContext,
  text: string,
  query: Query,
): Promise<string | undefined> {
  const words = findCorrectableWords(text, query);
  if (words.length > MAX_WORDS) return undefined;
  for (const suspects of await findSuspects(context, words)) {
    const typos: Typo[] = [];
    for (const word of suspects) {
      const correct = hasHan(word.text) ? findHomophoneCorrections : findSpellingCorrections;
      const corrections = await correct(context, word.text);
      if (corrections.length > 0) typos.push({ ...word, corrections });
    }
    for (const suggestion of buildRewrites(text, typos)) {
      if (await context.hasHits(suggestion)) return suggestion;
    }
  }
  return undefined;
}

/** The words and Han runs of plain terms and phrases that are long enough to tell what was meant. */
function findCorrectableWords(text: string, { root }: Query): Word[] {
  const terms = root
    ? collectPositiveTerms(root).filter(({ kind }) => kind === "text" || kind === "phrase")
    : [];
  return terms.flatMap(({ at }) => {
    const typed = text.slice(...at);
    const han = Array.from(typed.matchAll(/\p{sc=Han}{2,}/gu), (run) => ({ text: run[0], start: run.index }));
    const others = tokenize(typed).filter(
      (token) => token.class === WORD && /^(?=.*\p{L}).{3,64}$/u.test(token.text),
    );
    return [...han, ...others].map((word) => ({ text: word.text, start: at[0] + word.start }));
  });
}

/** Sets of words to correct together: those that no file holds; or, where all occur, each rare one alone. */
async function findSuspects(context: AssistContext, words: Word[]): Promise<Word[][]> {
  const docFrequencies = await Promise.all(words.map(({ text }) => estimateDocFrequency(context, text)));
  const missing = words.filter((_, index) => docFrequencies[index] === 0);
  if (missing.length > 0) return missing.length > MAX_TYPOS ? [] : [missing];
  const rare = words.filter(
    (_, index) => words.length > 1 && docFrequencies[index] <= MAX_RARE_DOC_FREQUENCY,
  );
  // The word typed last is the likeliest to have lost the hits.
  return rare
    .reverse()
    .slice(0, MAX_RARE_WORDS)
    .map((word) => [word]);
}

/** The best correction of every slip, and then the runners-up of one slip at a time. */
function buildRewrites(text: string, typos: Typo[]): string[] {
  const lastFirst = typos.toSorted((left, right) => right.start - left.start);
  const rewrite = (varied: Typo, rank: number): string =>
    lastFirst.reduce((rewritten, typo) => {
      const correction = typo.corrections.at(typo === varied ? rank : 0) ?? typo.corrections[0];
      return rewritten.slice(0, typo.start) + correction + rewritten.slice(typo.start + typo.text.length);
    }, text);
  const rewrites = Array.from({ length: MAX_SEARCHES }, (_, rank) =>
    typos.map((typo) => rewrite(typo, rank)),
  );
  return [...new Set(rewrites.flat())].slice(0, MAX_SEARCHES);
}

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
async function findSpellingCorrections(context: AssistContext, word: string): Promise<string[]> {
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

/** A longer run is a sentence, which related hits answer. */
const MAX_RUN_LENGTH = 10;
/** An input method errs a word at a time, and most words have two characters. */
const MAX_CHANGES = 2;
const MAX_BIGRAMS = 200;
const BEAM_WIDTH = 64;
const MAX_CHECKED_HOMOPHONES = 8;

interface Hypothesis {
  characters: string[];
  changes: number;
  /** The files that hold its rarest pair. */
  docFrequency: number;
}

/** Texts of the workspace that sound like a run of Han: those with the fewest changes first, then the commonest. */
async function findHomophoneCorrections(context: AssistContext, run: string): Promise<string[]> {
  const typed = Array.from(run);
  const folded = typed.map((character) => fold(character));
  if (typed.length > MAX_RUN_LENGTH) return [];
  const pinyin = await loadPinyin();
  const choices = folded.map((character) => pinyin.homophonesOf(character));

  // The index knows pairs of characters, so a reading grows by the pairs that continue it.
  let beam = Array.from(choices[0], (first): Hypothesis => ({
    characters: [first],
    changes: Number(first !== folded[0]),
    docFrequency: Infinity,
  }));
  for (let at = 1; at < typed.length && beam.length > 0; at++) {
    const lastCharacters = [...new Set(beam.map(({ characters }) => characters[at - 1]))].join("");
    const bigrams = await context.backend.words(
      { kind: "han", choices: [lastCharacters, choices[at]] },
      MAX_BIGRAMS,
      context.signal,
    );
    beam = bigrams
      .flatMap(({ word, docFrequency }) => {
        const [last, next] = Array.from(word);
        return beam
          .filter(({ characters }) => characters[at - 1] === last)
          .map((hypothesis) => ({
            characters: [...hypothesis.characters, next],
            changes: hypothesis.changes + Number(next !== folded[at]),
            docFrequency: Math.min(hypothesis.docFrequency, docFrequency),
          }));
      })
      .filter(({ changes }) => changes <= MAX_CHANGES)
      .sort((left, right) => left.changes - right.changes || right.docFrequency - left.docFrequency)
      .slice(0, BEAM_WIDTH);
  }

  // What was typed rightly keeps its form, Traditional or Simplified.
  const texts = beam
    .filter(({ changes }) => changes > 0)
    .slice(0, MAX_CHECKED_HOMOPHONES)
    .map(({ characters }) =>
      characters.map((character, at) => (character === folded[at] ? typed[at] : character)).join(""),
    );
  const docFrequencies = await Promise.all(texts.map((text) => estimateDocFrequency(context, text)));
  return texts.filter((_, index) => docFrequencies[index] > 0);
}

/** How many files may hold a text; 0 only if none does. */
function estimateDocFrequency(context: AssistContext, text: string): Promise<number> {
  return withCandidates(context, { kind: "text", text }, ({ count }) => count);
}
