// nodejieba reads its dictionaries only from files, and aborts on one that it cannot open or parse. So this
// module writes all of them itself, under ASCII names relative to the working folder: on Windows the addon
// cannot open a path with other characters.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { DeferredWords } from "./deferred-words";
import { findFoldedWords, forEachEntry, MIN_FREQUENCY, TOTAL_FREQUENCY } from "./dictionary";
import type { Cut, LoadRequest } from "./jieba-process";
import { removeAbandonedFolders } from "./scratch-folder";

interface Addon {
  load(...files: JiebaFiles): boolean;
  /** The word gets the median frequency of the main dictionary. */
  insertWord(word: string): boolean;
  cut(text: string, guessNewWords: boolean): string[];
}

/** The arguments of the addon's `load`. */
type JiebaFiles = [dictionary: string, model: string, userDictionary: string, idf: string, stopWords: string];

/** The addon derives its default user dictionary's path from this header's path at compile time. */
const HEADER = "../submodules/cppjieba/include/cppjieba/Jieba.hpp";
const DEFAULT_USER_DICTIONARY = "../submodules/cppjieba/dict/user.dict.utf8";

/**
 * Nearly half of the dictionary's words have this frequency, and they are the longest. They are inserted when a text
 * contains them, which halves the trie. The addon can insert words of only one frequency.
 */
const DEFERRED_FREQUENCY = 3;
/** Short strings are collected young. */
const WRITE_CHARACTERS = 1 << 14;

export function loadNativeEngine(request: LoadRequest): Cut {
  const requireHere = createRequire(import.meta.url);
  const root = path.dirname(requireHere.resolve("nodejieba/package.json"));
  const addonPath = path.join(root, "build/Release/nodejieba.node");
  const addon = requireHere(addonPath) as Addon;
  removeAbandonedFolders(path.dirname(request.folder));
  fs.mkdirSync(request.folder, { mode: 0o700 });
  try {
    enterBuildFolder(request.folder);
    const deferred = writeWords(path.join(root, "submodules/cppjieba/dict/jieba.dict.utf8"), request);
    addon.load(...writeOtherFiles(addonPath));
    return (text) => {
      for (const word of deferred.takeOccurring(text)) addon.insertWord(word);
      return addon.cut(text, false);
    };
  } finally {
    process.chdir(path.dirname(request.folder));
    fs.rmSync(request.folder, { recursive: true, force: true });
  }
}

/** Changes to the working folder that the files' names are relative to. */
function enterBuildFolder(folder: string): void {
  fs.mkdirSync(path.join(folder, "build"));
  process.chdir(path.join(folder, "build"));
  for (const file of [HEADER, DEFAULT_USER_DICTIONARY]) fs.mkdirSync(path.dirname(file), { recursive: true });
}

/** Writes the words that are loaded at once, and returns the rest. */
function writeWords(dictionaryPath: string, { userWords }: LoadRequest): DeferredWords {
  const dictionary = fs.readFileSync(dictionaryPath, "utf8");
  const added = new Map([...findFoldedWords(dictionary), ...userWords]);
  const deferred = new DeferredWords(dictionary.length);
  let lines = "";
  const write = (word: string, frequency: number): void => {
    lines += `${word} ${frequency} x\n`;
    if (lines.length < WRITE_CHARACTERS) return;
    fs.appendFileSync(DEFAULT_USER_DICTIONARY, lines);
    lines = "";
  };
  forEachEntry(dictionary, (word, frequency) => {
    if (frequency !== DEFERRED_FREQUENCY || word.length === 1) write(word, frequency);
    else if (!added.has(word)) deferred.add(word);
  });
  // If a word has two entries, the later one wins.
  for (const [word, frequency] of added) write(word, frequency);
  fs.appendFileSync(DEFAULT_USER_DICTIONARY, lines);
  return deferred;
}

function writeOtherFiles(addonPath: string): JiebaFiles {
  // `load` builds two tries, one of them for TextRank, which is not used here. Only the segmenter's trie
  // reads the default user dictionary, so putting the words there halves time and memory. The main dictionary
  // only supplies the total, minimum and median frequencies, so that each word keeps the weight that it has in jieba.
  const rest = TOTAL_FREQUENCY - MIN_FREQUENCY - DEFERRED_FREQUENCY;
  fs.writeFileSync("totals", `a ${MIN_FREQUENCY} x\nb ${DEFERRED_FREQUENCY} x\nc ${rest} x\n`);
  const findsDefault = fs.readFileSync(addonPath).includes(`\0${HEADER}\0`);

  // The model for guessing new words, the idf table and the stop words are not used either, but must not be empty.
  fs.writeFileSync("model", "0 0 0 0\n".repeat(5) + "a:0\n".repeat(4));
  fs.writeFileSync("unused", "a 1\n");
  return ["totals", "model", findsDefault ? "" : DEFAULT_USER_DICTIONARY, "unused", "unused"];
}
