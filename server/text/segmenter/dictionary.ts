// jieba's dictionary has a line for each word: "word frequency tag". A word's weight is its share of the
// total frequency.
import { fold } from "../fold";
import { toUsualForm } from "../variants";

/** The total of nodejieba's dictionary. It is kept fixed when words are added, so no other word's weight changes. */
export const TOTAL_FREQUENCY = 60_101_983;
/** The lowest frequency in the dictionary, which nodejieba also gives to unknown characters. */
export const MIN_FREQUENCY = 2;

/** The folded forms of the words that folding changes. jieba gets folded text, in which 乾隆 is 干隆. */
export function findFoldedWords(dictionary: string): Map<string, number> {
  const variants = new Uint8Array(0x10000);
  for (let unit = 0x3400; unit < 0xa000; unit++) {
    const character = String.fromCharCode(unit);
    if (toUsualForm(character) !== character) variants[unit] = 1;
  }
  const foldedWords = new Map<string, number>();
  forEachEntry(dictionary, (word, frequency) => {
    let hasVariant = false;
    for (let at = 0; at < word.length; at++) hasVariant ||= variants[word.charCodeAt(at)] === 1;
    if (!hasVariant) return;
    const folded = fold(word);
    foldedWords.set(folded, Math.max(frequency, foldedWords.get(folded) ?? 0));
  });
  if (foldedWords.size === 0) throw new Error("its dictionary is damaged");
  // A rare variant must not lower the frequency of the word that it folds to.
  forEachEntry(dictionary, (word, frequency) => {
    if (frequency >= (foldedWords.get(word) ?? Infinity)) foldedWords.delete(word);
  });
  return foldedWords;
}

export function forEachEntry(dictionary: string, visit: (word: string, frequency: number) => void): void {
  for (let start = 0; start < dictionary.length; start = dictionary.indexOf("\n", start) + 1 || Infinity) {
    const space = dictionary.indexOf(" ", start);
    let frequency = 0;
    for (let at = space + 1; dictionary.charCodeAt(at) > 0x20; at++)
      frequency = 10 * frequency + dictionary.charCodeAt(at) - 0x30;
    visit(dictionary.slice(start, space), frequency);
  }
}
