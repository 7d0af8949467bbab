// jieba-wasm is jieba-rs with a built-in dictionary. This module adjusts it to weigh every word as nodejieba does.
import fs from "node:fs";
import { add_word as addWord, cut, initSync } from "jieba-wasm/web";
import { findFoldedWords, forEachEntry, MIN_FREQUENCY, TOTAL_FREQUENCY } from "./dictionary";
import type { Cut, LoadRequest } from "./jieba-process";

const FIRST_ENTRY = "1号店 3 n\n4S店 3 n\n";
const LAST_ENTRY = "\n龢 732 zg\n";
/** The Han words in which the two dictionaries differ, with nodejieba's frequencies. At 0 a word is never chosen. */
const CORRECTIONS = Object.entries({ 吉林: 0, 张力: 160, 张华: 140 });
/**
 * Characters that jieba-rs does not treat as Han, such as 々 and 〇. It makes each a word of its own, whatever
 * its dictionary says.
 */
const NOT_HAN_TO_JIEBA = /[^\u3400-\u4dbf\u4e00-\u9fff\u{20000}-\u{2a6df}\u{2a700}-\u{2ebef}]/gu;
/**
 * Substitutes for those characters in user words: compatibility ideographs, which are Han to jieba-rs but
 * never occur in folded text.
 */
const SPARE = { first: 0x2f800, count: 542 };

export function loadWasmEngine({ userWords }: LoadRequest): Cut {
  const dictionary = instantiate(fs.readFileSync(new URL("jieba.wasm", import.meta.url)));
  const substitutes = assignSubstitutes(userWords.map(([word]) => word));
  const substitute = (text: string): string =>
    text.replace(NOT_HAN_TO_JIEBA, (character) => substitutes.get(character) ?? character);
  const words = findAmendments(dictionary);
  for (const [word, frequency] of userWords) words.set(substitute(word), frequency);
  addWords(dictionary, words);

  if (substitutes.size === 0) return (text) => cut(text, false);
  return (text) => {
    const characters = Array.from(text);
    let at = 0;
    return cut(substitute(text), false).map((word) =>
      characters.slice(at, (at += Array.from(word).length)).join(""),
    );
  };
}

/**
 * The words and frequencies that both engines cut by, for the build to store. They come from jieba-wasm, since
 * nodejieba may not be installed.
 */
export function listWords(module: Uint8Array): Map<string, number> {
  const dictionary = instantiate(module);
  const words = new Map<string, number>();
  forEachEntry(dictionary, (word, frequency) => words.set(word, frequency));
  for (const [word, frequency] of findAmendments(dictionary)) words.set(word, frequency);
  return words;
}

function findAmendments(dictionary: string): Map<string, number> {
  return new Map([...CORRECTIONS, ...findFoldedWords(dictionary)]);
}

/** Returns the dictionary. jieba-wasm has no API to list its words, but their text stays in the module's memory. */
function instantiate(module: Uint8Array): string {
  const instance = initSync({ module }) as { memory: { buffer: ArrayBuffer } };
  // The first call unpacks the dictionary.
  cut("", false);
  const memory = Buffer.from(instance.memory.buffer);
  const start = memory.indexOf(FIRST_ENTRY);
  const last = memory.indexOf(LAST_ENTRY, start);
  if (start < 0 || last < 0) throw new Error("its dictionary was not found");
  return memory.toString("utf8", start, last + Buffer.byteLength(LAST_ENTRY));
}

function assignSubstitutes(words: string[]): Map<string, string> {
  const characters = [...new Set(words.join("").match(NOT_HAN_TO_JIEBA))].slice(0, SPARE.count);
  return new Map(characters.map((character, at) => [character, String.fromCodePoint(SPARE.first + at)]));
}

function addWords(dictionary: string, words: Map<string, number>): void {
  const characters = new Set<string>();
  const isInWord = new Uint8Array(0x10000);
  const isWord = new Uint8Array(0x10000);
  let total = 0;
  forEachEntry(dictionary, (word, frequency) => {
    if (!words.has(word)) total += frequency;
    if (word.length === 1) isWord[word.charCodeAt(0)] = 1;
    for (let at = 0; at < word.length; at++) isInWord[word.charCodeAt(at)] = 1;
  });
  for (let unit = 0x3400; unit < 0xa000; unit++)
    if (isInWord[unit]) characters.add(String.fromCharCode(unit));
  for (const word of words.keys()) for (const character of word) characters.add(character);

  // In jieba-rs, a character with no entry weighs less than in nodejieba, and cannot stand alone where a word
  // starts. So each gets an entry.
  const unknown = [...characters].filter(
    (character) => !isWord[character.charCodeAt(0)] && !words.has(character),
  );
  for (const [word, frequency] of [...words, ...unknown.map((word) => [word, MIN_FREQUENCY] as const)]) {
    addWord(word, frequency);
    total += frequency;
  }
  // jieba-rs adds each new word's frequency to its total, a wrapping 32-bit integer. A dummy word that never
  // occurs in Han text restores the total.
  addWord("ballast", (TOTAL_FREQUENCY - total) >>> 0);
}
