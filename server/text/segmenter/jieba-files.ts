// nodejieba takes its dictionaries only as files, and aborts on one that it cannot open or parse. So all are written
// here, under ASCII names relative to the working folder: on Windows it cannot open a path with other characters.
import fs from "node:fs";
import path from "node:path";
import { fold } from "../fold";
import { simplifiedOf } from "../han-variants";
import type { LoadRequest } from "./messages";

/** The arguments of the addon's `load`. */
export type JiebaFiles = [
  dictionary: string,
  model: string,
  userDictionary: string,
  idf: string,
  stopWords: string,
];

/** Where the addon's compiler saw this header decides where the addon looks for a default user dictionary. */
const HEADER = "../submodules/cppjieba/include/cppjieba/Jieba.hpp";
const DEFAULT_USER_DICTIONARY = "../submodules/cppjieba/dict/user.dict.utf8";
/** The least frequency in jieba's dictionary, which it also gives to unknown characters. */
const LEAST_FREQUENCY = 2;

/** Writes the files beneath `folder`, and makes the working folder the one that their names are relative to. */
export function writeJiebaFiles(
  addonPath: string,
  dictionaryPath: string,
  { folder, userWords }: LoadRequest,
): JiebaFiles {
  fs.mkdirSync(path.join(folder, "build"));
  process.chdir(path.join(folder, "build"));
  for (const file of [HEADER, DEFAULT_USER_DICTIONARY]) fs.mkdirSync(path.dirname(file), { recursive: true });

  // Of two entries for one word, the later holds.
  const dictionary = fs.readFileSync(dictionaryPath);
  const { total, foldedWords } = survey(dictionary.toString());
  const added = [...foldedWords, ...userWords].map(([word, frequency]) => `\n${word} ${frequency} x`);
  fs.writeFileSync(DEFAULT_USER_DICTIONARY, dictionary);
  fs.appendFileSync(DEFAULT_USER_DICTIONARY, added.join(""));

  // `load` builds two tries, one of them for TextRank, which is not used here. Only the segmenter's trie reads the
  // default user dictionary, so the words go there, which halves time and memory. The main dictionary is left to give
  // the total and the least frequency, so that each word weighs what it does in jieba.
  fs.writeFileSync("totals", `a ${LEAST_FREQUENCY} x\nb ${total - LEAST_FREQUENCY} x\n`);
  const findsDefault = fs.readFileSync(addonPath).includes(`\0${HEADER}\0`);

  // The model for guessing new words, the idf table and the stop words are not used either, but must not be empty.
  fs.writeFileSync("model", "0 0 0 0\n".repeat(5) + "a:0\n".repeat(4));
  fs.writeFileSync("unused", "a 1\n");
  return ["totals", "model", findsDefault ? "" : DEFAULT_USER_DICTIONARY, "unused", "unused"];
}

/** The sum of the frequencies, and the words that folding changes: jieba is given folded text, where 乾隆 is 干隆. */
function survey(dictionary: string): { total: number; foldedWords: Map<string, number> } {
  const variants = new Uint8Array(0x10000);
  for (let unit = 0x3400; unit < 0xa000; unit++) {
    const character = String.fromCharCode(unit);
    if (simplifiedOf(character) !== character) variants[unit] = 1;
  }
  let total = 0;
  const foldedWords = new Map<string, number>();
  forEachEntry(dictionary, (word, frequency) => {
    total += frequency;
    let hasVariant = false;
    for (let at = 0; at < word.length; at++) hasVariant ||= variants[word.charCodeAt(at)] === 1;
    if (!hasVariant) return;
    const folded = fold(word);
    foldedWords.set(folded, Math.max(frequency, foldedWords.get(folded) ?? 0));
  });
  if (!(total > LEAST_FREQUENCY)) throw new Error("its dictionary is damaged");
  // A rare variant must not lower the frequency of the word that it folds to.
  forEachEntry(dictionary, (word, frequency) => {
    if (frequency >= (foldedWords.get(word) ?? Infinity)) foldedWords.delete(word);
  });
  return { total, foldedWords };
}

function forEachEntry(dictionary: string, visit: (word: string, frequency: number) => void): void {
  for (let start = 0; start < dictionary.length; start = dictionary.indexOf("\n", start) + 1 || Infinity) {
    const space = dictionary.indexOf(" ", start);
    let frequency = 0;
    for (let at = space + 1; dictionary.charCodeAt(at) > 0x20; at++)
      frequency = 10 * frequency + dictionary.charCodeAt(at) - 0x30;
    visit(dictionary.slice(start, space), frequency);
  }
}
