import { fold } from "../../text/fold";
import { loadPinyin } from "../../text/pinyin";
import { type AssistContext, estimateDocFrequency } from "./context";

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
export async function findHomophoneCorrections(context: AssistContext, run: string): Promise<string[]> {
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
