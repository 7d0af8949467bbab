import { collectPositiveTerms, type Query } from "../../query/syntax";
import { hasHan, WORD } from "../../text/characters";
import { tokenize } from "../../text/tokens";
import { type AssistContext, estimateDocFrequency } from "./context";
import { findHomophoneCorrections } from "./homophones";
import { findSpellingCorrections } from "./spelling";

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
