// "Did you mean". Suspects are query words that occur in no file, or in very few. A run of Han characters is
// corrected by homophones, any other word by edit distance. A corrected query is suggested only if it has exact hits.
import type { WordFrequency } from "../../backends/backend";
import { collectPositiveTerms, type Query } from "../../query/syntax";
import { TYPO_ODDS } from "../../scoring/weights";
import { withinEdits } from "../../text/edit-distance";
import { fold } from "../../text/fold";
import { splitIdentifier } from "../../text/identifiers";
import { loadPinyin } from "../../text/pinyin";
import { hasHan, tokenize, WORD } from "../../text/tokens";
import { type AssistContext, withCandidates } from "./context";

// This runs on every search without an exact hit, so it gives up early on a query that looks like a sentence.
const MAX_WORDS = 8;
const MAX_TYPOS = 3;
const MAX_SEARCHES = 4;
/** A word in at most this many files may be a typo that also occurs in the workspace. */
const MAX_RARE_DOC_FREQUENCY = 3;
const MAX_RARE_WORDS = 2;

interface Word {
  text: string;
  start: number;
}

type Typo = Word & { corrections: string[] };

/** Returns `text` with its misspelt words replaced by indexed words, if the result has exact hits. */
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

/** Finds the words and Han runs, in plain terms, phrases and defined names, that are long enough to correct. */
function findCorrectableWords(text: string, { root }: Query): Word[] {
  const terms = (root ? collectPositiveTerms(root) : []).filter(
    ({ kind }) => kind === "text" || kind === "phrase" || kind === "definition",
  );
  return terms.flatMap(({ at }) => {
    const typed = text.slice(...at);
    const han = Array.from(typed.matchAll(/\p{sc=Han}{2,}/gu), (run) => ({ text: run[0], start: run.index }));
    const others = tokenize(typed).filter(
      (token) => token.class === WORD && /^(?=.*\p{L}).{3,64}$/u.test(token.text),
    );
    return [...han, ...others].map((word) => ({ text: word.text, start: at[0] + word.start }));
  });
}

/** Returns groups of words to correct together: all that occur in no file, or else each rare word alone. */
async function findSuspects(context: AssistContext, words: Word[]): Promise<Word[][]> {
  const docFrequencies = await Promise.all(words.map(({ text }) => estimateDocFrequency(context, text)));
  const missing = words.filter((_, index) => docFrequencies[index] === 0);
  if (missing.length > 0) return missing.length > MAX_TYPOS ? [] : [missing];
  const rare = words.filter(
    (_, index) => words.length > 1 && docFrequencies[index] <= MAX_RARE_DOC_FREQUENCY,
  );
  // The last word typed is the most likely reason that there are no hits.
  return rare
    .reverse()
    .slice(0, MAX_RARE_WORDS)
    .map((word) => [word]);
}

/** Builds the queries to try: every typo's best correction first, then the runners-up for one typo at a time. */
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

// Spelling corrections

const NEIGHBOURS_PER_EDIT = 12;
const MAX_SUSPECT_PARTS = 2;
/** A shorter word has too many neighbours at two edits. */
const MIN_TWO_EDIT_LENGTH = 6;
/** From this length on, a lookup with two edits costs no more than with one. */
const LONG_WORD_LENGTH = 9;
/** Finding the neighbours of a word this short takes a scan of the term dictionary. */
const SHORT_WORD_LENGTH = 4;
/** An identifier part that occurs in a larger share of the files is unlikely to be a typo. */
const MAX_RARE_PART_SHARE = 0.0005;

/** Returns corrections for a word or identifier, most likely first. */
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

/** Finds the indexed words within one or two edits, ranked by document frequency times the odds of that typo. */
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
  // Each word is followed by its indexed capitalisation, for case-sensitive searches.
  return [...new Set(likeliest.flatMap((near) => [matchCase(word, near), near]))];
}

/**
 * Yields the identifier with one of its rarest parts corrected. Lazy, because the caller stops at the first that
 * occurs in a file.
 */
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

/** Gives `word` the case of `typed`, unless it is camelCase and needs its capitals to be readable. */
function matchCase(typed: string, word: string): string {
  if (/\p{Ll}\p{Lu}/u.test(word)) return word;
  if (typed === typed.toLowerCase()) return word.toLowerCase();
  if (typed.length > 1 && typed === typed.toUpperCase()) return word.toUpperCase();
  return word.replace(
    /^(.)(.*)/u,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}

// Homophone corrections

/** A longer run is a sentence, which is left to related hits. */
const MAX_RUN_LENGTH = 10;
/** An input method picks one wrong word at a time, and most words have two characters. */
const MAX_CHANGES = 2;
const MAX_BIGRAMS = 200;
const BEAM_WIDTH = 64;
const MAX_CHECKED_HOMOPHONES = 8;

interface Hypothesis {
  characters: string[];
  changes: number;
  /** The document frequency of its rarest bigram. */
  docFrequency: number;
}

/** Finds indexed texts that sound like a run of Han characters: fewest changes first, then most frequent. */
async function findHomophoneCorrections(context: AssistContext, run: string): Promise<string[]> {
  const typed = Array.from(run);
  const folded = typed.map((character) => fold(character));
  if (typed.length > MAX_RUN_LENGTH) return [];
  const pinyin = await loadPinyin();
  const choices = folded.map((character) => pinyin.findHomophones(character));

  // Beam search: the index holds bigrams, so each hypothesis is extended by the bigrams that start with its last
  // character.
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

  // Unchanged characters keep their typed form, Traditional or Simplified.
  const texts = beam
    .filter(({ changes }) => changes > 0)
    .slice(0, MAX_CHECKED_HOMOPHONES)
    .map(({ characters }) =>
      characters.map((character, at) => (character === folded[at] ? typed[at] : character)).join(""),
    );
  const docFrequencies = await Promise.all(texts.map((text) => estimateDocFrequency(context, text)));
  return texts.filter((_, index) => docFrequencies[index] > 0);
}

/** Estimates how many files contain a text. Returns 0 only if none does. */
function estimateDocFrequency(context: AssistContext, text: string): Promise<number> {
  return withCandidates(context, { kind: "text", text }, ({ count }) => count);
}
