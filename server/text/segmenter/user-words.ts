import { fold } from "../fold";

export interface UserWord {
  word: string;
  /** As in jieba's dictionary. Left out or 0, the word outweighs every way to cut it up. */
  frequency?: number;
}

/** jieba weighs a cut by the product of its words' shares; that of its commonest word, twice, equals 13,000. */
const DEFAULT_FREQUENCY = 20_000;
/** jieba reads a frequency as a C int. */
const MAX_FREQUENCY = 2 ** 31 - 1;

/** Folded words and their frequencies. Only runs of Han are ever cut, so other words are left out. */
export function toFrequencies(words: UserWord[]): Map<string, number> {
  const frequencies = new Map<string, number>();
  for (const { word, frequency = 0 } of words) {
    const folded = fold(word.trim());
    const weight = frequency > 0 ? Math.min(Math.ceil(frequency), MAX_FREQUENCY) : DEFAULT_FREQUENCY;
    if (/^\p{sc=Han}+$/u.test(folded)) frequencies.set(folded, weight);
  }
  return frequencies;
}
