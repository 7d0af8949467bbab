// nodejieba reads its dictionaries only from files, and aborts on one that it cannot open or parse. So this
// module writes all of them itself, under ASCII names relative to the working folder: on Windows the addon
// cannot open a path with other characters.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { findFoldedWords, MIN_FREQUENCY, TOTAL_FREQUENCY } from "./dictionary";
import type { Cut, LoadRequest } from "./jieba-process";
import { removeAbandonedFolders } from "./scratch-folder";

interface Addon {
  load(...files: JiebaFiles): boolean;
  cut(text: string, guessNewWords: boolean): string[];
}

/** The arguments of the addon's `load`. */
type JiebaFiles = [dictionary: string, model: string, userDictionary: string, idf: string, stopWords: string];

/** The addon derives its default user dictionary's path from this header's path at compile time. */
const HEADER = "../submodules/cppjieba/include/cppjieba/Jieba.hpp";
const DEFAULT_USER_DICTIONARY = "../submodules/cppjieba/dict/user.dict.utf8";

export function loadNativeEngine(request: LoadRequest): Cut {
  const requireHere = createRequire(import.meta.url);
  const root = path.dirname(requireHere.resolve("nodejieba/package.json"));
  const addonPath = path.join(root, "build/Release/nodejieba.node");
  const addon = requireHere(addonPath) as Addon;
  removeAbandonedFolders(path.dirname(request.folder));
  fs.mkdirSync(request.folder, { mode: 0o700 });
  try {
    const files = writeJiebaFiles(
      addonPath,
      path.join(root, "submodules/cppjieba/dict/jieba.dict.utf8"),
      request,
    );
    // Frees the dictionary's text before the addon takes its own memory.
    globalThis.gc?.();
    addon.load(...files);
    return (text) => addon.cut(text, false);
  } finally {
    process.chdir(path.dirname(request.folder));
    fs.rmSync(request.folder, { recursive: true, force: true });
  }
}

/** Writes the files beneath `folder`, and changes to the working folder that their names are relative to. */
function writeJiebaFiles(
  addonPath: string,
  dictionaryPath: string,
  { folder, userWords }: LoadRequest,
): JiebaFiles {
  fs.mkdirSync(path.join(folder, "build"));
  process.chdir(path.join(folder, "build"));
  for (const file of [HEADER, DEFAULT_USER_DICTIONARY]) fs.mkdirSync(path.dirname(file), { recursive: true });

  // If a word has two entries, the later one wins.
  const dictionary = fs.readFileSync(dictionaryPath);
  const foldedWords = findFoldedWords(dictionary.toString());
  const added = [...foldedWords, ...userWords].map(([word, frequency]) => `\n${word} ${frequency} x`);
  fs.writeFileSync(DEFAULT_USER_DICTIONARY, dictionary);
  fs.appendFileSync(DEFAULT_USER_DICTIONARY, added.join(""));

  // `load` builds two tries, one of them for TextRank, which is not used here. Only the segmenter's trie
  // reads the default user dictionary, so putting the words there halves time and memory. The main dictionary
  // only supplies the total and minimum frequencies, so that each word keeps the weight that it has in jieba.
  fs.writeFileSync("totals", `a ${MIN_FREQUENCY} x\nb ${TOTAL_FREQUENCY - MIN_FREQUENCY} x\n`);
  const findsDefault = fs.readFileSync(addonPath).includes(`\0${HEADER}\0`);

  // The model for guessing new words, the idf table and the stop words are not used either, but must not be empty.
  fs.writeFileSync("model", "0 0 0 0\n".repeat(5) + "a:0\n".repeat(4));
  fs.writeFileSync("unused", "a 1\n");
  return ["totals", "model", findsDefault ? "" : DEFAULT_USER_DICTIONARY, "unused", "unused"];
}
