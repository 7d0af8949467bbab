import { collectPositiveTerms, type Query } from "../../query/syntax";
import { hasHan, WORD } from "../../text/characters";
import { tokenize } from "../../text/tokens";
import { type AssistContext, countHolders } from "./context";
import { homophoneCorrections } from "./homophones";
import { spellingCorrections } from "./spelling";

// This runs on every search without an exact hit, so it gives up early on what is a sentence rather than a slip.
const MAX_WORDS = 8;
const MAX_SLIPS = 3;
const MAX_SEARCHES = 4;
/** A word in no more files than this may be a slip that someone else made too. */
const RARE_FILES = 3;
const MAX_RARE = 2;

interface Word {
  text: string;
  start: number;
}

type Slip = Word & { corrections: string[] };

/** "Did you mean": `text` with its misspelt words replaced by words of the workspace, if that has exact hits. */
export async function suggestQuery(
  context: AssistContext,
  text: string,
  query: Query,
): Promise<string | undefined> {
  const words = wordsOf(text, query);
  if (words.length > MAX_WORDS) return undefined;
  for (const suspects of await suspectsOf(context, words)) {
    const slips: Slip[] = [];
    for (const word of suspects) {
      const correct = hasHan(word.text) ? homophoneCorrections : spellingCorrections;
      const corrections = await correct(context, word.text);
      if (corrections.length > 0) slips.push({ ...word, corrections });
    }
    for (const suggestion of rewritesOf(text, slips)) {
      if (await context.hasHits(suggestion)) return suggestion;
    }
  }
  return undefined;
}

/** The words and Han runs of plain terms and phrases that are long enough to tell what was meant. */
function wordsOf(text: string, { root }: Query): Word[] {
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
async function suspectsOf(context: AssistContext, words: Word[]): Promise<Word[][]> {
  const counts = await Promise.all(words.map(({ text }) => countHolders(context, text)));
  const missing = words.filter((_, index) => counts[index] === 0);
  if (missing.length > 0) return missing.length > MAX_SLIPS ? [] : [missing];
  const rare = words.filter((_, index) => words.length > 1 && counts[index] <= RARE_FILES);
  // The word typed last is the likeliest to have lost the hits.
  return rare
    .reverse()
    .slice(0, MAX_RARE)
    .map((word) => [word]);
}

/** The best correction of every slip, and then the runners-up of one slip at a time. */
function rewritesOf(text: string, slips: Slip[]): string[] {
  const lastFirst = slips.toSorted((left, right) => right.start - left.start);
  const rewrite = (varied: Slip, rank: number): string =>
    lastFirst.reduce((rewritten, slip) => {
      const correction = slip.corrections.at(slip === varied ? rank : 0) ?? slip.corrections[0];
      return rewritten.slice(0, slip.start) + correction + rewritten.slice(slip.start + slip.text.length);
    }, text);
  const rewrites = Array.from({ length: MAX_SEARCHES }, (_, rank) =>
    slips.map((slip) => rewrite(slip, rank)),
  );
  return [...new Set(rewrites.flat())].slice(0, MAX_SEARCHES);
}
