import { fold } from "../../text/fold";
import { loadPinyin } from "../../text/pinyin";
import { type AssistContext, countHolders } from "./context";

/** A longer run is a sentence, which related hits answer. */
const LONGEST_RUN = 10;
/** An input method errs a word at a time, and most words have two characters. */
const MAX_CHANGES = 2;
const PAIRS = 200;
const BEAM = 64;
const CHECKED = 8;

interface Reading {
  characters: string[];
  changes: number;
  /** The files that hold its rarest pair. */
  files: number;
}

/** Texts of the workspace that sound like a run of Han: those with the fewest changes first, then the commonest. */
export async function homophoneCorrections(context: AssistContext, run: string): Promise<string[]> {
  const typed = Array.from(run);
  const folded = typed.map((character) => fold(character));
  if (typed.length > LONGEST_RUN) return [];
  const pinyin = await loadPinyin();
  const choices = folded.map((character) => pinyin.homophonesOf(character));

  // The index knows pairs of characters, so a reading grows by the pairs that continue it.
  let readings = Array.from(choices[0], (first): Reading => ({
    characters: [first],
    changes: Number(first !== folded[0]),
    files: Infinity,
  }));
  for (let at = 1; at < typed.length && readings.length > 0; at++) {
    const lasts = [...new Set(readings.map(({ characters }) => characters[at - 1]))].join("");
    const pairs = await context.backend.words(
      { kind: "han", choices: [lasts, choices[at]] },
      PAIRS,
      context.signal,
    );
    readings = pairs
      .flatMap(({ word, docFrequency: files }) => {
        const [last, next] = Array.from(word);
        return readings
          .filter(({ characters }) => characters[at - 1] === last)
          .map((reading) => ({
            characters: [...reading.characters, next],
            changes: reading.changes + Number(next !== folded[at]),
            files: Math.min(reading.files, files),
          }));
      })
      .filter(({ changes }) => changes <= MAX_CHANGES)
      .sort((left, right) => left.changes - right.changes || right.files - left.files)
      .slice(0, BEAM);
  }

  // What was typed rightly keeps its form, Traditional or Simplified.
  const texts = readings
    .filter(({ changes }) => changes > 0)
    .slice(0, CHECKED)
    .map(({ characters }) => characters.map((one, at) => (one === folded[at] ? typed[at] : one)).join(""));
  const held = await Promise.all(texts.map((text) => countHolders(context, text)));
  return texts.filter((_, index) => held[index] > 0);
}
