// Counts frequencies.json and letter-pairs.json in server/documents/encoding/.
// Usage: node test/bench/encodings/train.mjs [FOLDER]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Converter } from "opencc-js";
import prettier from "prettier";
import { ALPHABETS, DEFAULT_FOLDER, hasNonAscii, LANGUAGES, trainingLines } from "./corpus.mjs";
import { toHalfWidth } from "./half-width.mjs";
import { load, SOURCE_FOLDER } from "./load.mjs";

const { KIND, SPACE, classify, toPairLetter } = await load("character-kinds.ts");
const KINDS = Object.values(KIND).filter((kind) => kind !== KIND.invalid);

/** Rarer characters cost what the model gives to any unlisted one of their kind. */
const MAX_LISTED_BITS = { [KIND.han]: 14, [KIND.hangul]: 17, other: 9 };
const MIN_COUNT = 3;

/** Added to the probability of every pair of kinds: manuals lack much that comments have. */
const PAIR_FLOOR = 2 ** -13;

/** The share of Han frequencies that is taken from jieba's dictionary, which is not about computers. */
const GENERAL_SHARE = 0.35;

/** Source code has far more of these than prose has, in units and names: 5µs, I²C, § 4. */
const TECHNICAL_SYMBOLS = "©®™°±²³µ§×·½£€…•–—‘’“”´";
const TECHNICAL_PAIR_SHARE = 2 ** -6;

/** A pair of letters that is rarer than this, given its first, costs what any unlisted pair does. */
const MAX_PAIR_BITS = 10;

const folder = process.argv[2] ?? DEFAULT_FOLDER;

const add = (counts, key, amount) => counts.set(key, (counts.get(key) ?? 0) + amount);
const sum = (values) => [...values].reduce((total, value) => total + value, 0);

/** Comments are short and begin anywhere in a sentence, so each clause is counted as a line of its own too. */
function toTrainingTexts(lines, language) {
  const all = [...lines];
  const clauses = all.flatMap((line) => line.split(/[，。、：；（）,.:;()]/u)).map((clause) => clause.trim());
  const halfWidth =
    language === "japanese" ? clauses.filter((_, index) => index % 8 === 0).map(toHalfWidth) : [];
  return [...all, ...clauses, ...halfWidth].filter((text) => text !== "");
}

function count(texts) {
  const pairs = KINDS.map(() => KINDS.map(() => 0));
  const characters = KINDS.map(() => new Map());
  for (const [index, text] of texts.entries()) {
    // As a comment has them: after a space or straight after its sign.
    let before = index % 2 === 0 ? KIND.space : KIND.asciiOther;
    for (const character of `${text}\n`) {
      const kind = classify(character.charCodeAt(0));
      if (kind === KIND.invalid || character.length > 1) continue;
      pairs[before][kind]++;
      if (kind > KIND.asciiOther) add(characters[kind], character, 1);
      before = kind;
    }
  }
  return { pairs, characters };
}

function generalHan(language) {
  const jieba = path.dirname(createRequire(import.meta.url).resolve("nodejieba/package.json"));
  const dictionary = fs.readFileSync(path.join(jieba, "submodules/cppjieba/dict/jieba.dict.utf8"), "utf8");
  const text = language === "traditional" ? Converter({ from: "cn", to: "tw" })(dictionary) : dictionary;
  const counts = new Map();
  for (const [word, frequency] of text.split("\n").map((line) => line.split(" "))) {
    for (const character of word) {
      if (classify(character.charCodeAt(0)) === KIND.han) add(counts, character, Number(frequency));
    }
  }
  return counts;
}

function blend(counts, general) {
  const scale = ((sum(counts.values()) / sum(general.values())) * GENERAL_SHARE) / (1 - GENERAL_SHARE);
  for (const [character, amount] of general) add(counts, character, amount * scale);
}

function addTechnicalSymbols({ pairs, characters }) {
  const share = sum(characters[KIND.symbol].values()) / TECHNICAL_SYMBOLS.length;
  for (const symbol of TECHNICAL_SYMBOLS) add(characters[KIND.symbol], symbol, share);
  const afterSymbol = sum(pairs[KIND.symbol]) / 4;
  for (const kind of [KIND.space, KIND.asciiUpper, KIND.asciiOther]) {
    pairs[kind][KIND.symbol] += sum(pairs[kind]) * TECHNICAL_PAIR_SHARE;
    pairs[KIND.symbol][kind] += afterSymbol;
  }
}

function pairBits(pairs) {
  // What follows a kind that the language hardly has is taken from what follows a symbol, and that kind itself.
  const fallback = pairs[KIND.symbol].map((amount) => amount / sum(pairs[KIND.symbol]));
  return pairs.map((row, before) => {
    const smoothed = row.map((amount, kind) => amount + 100 * fallback[kind] + (kind === before ? 30 : 0));
    return smoothed.map((amount) =>
      Math.max(0, Math.round(-2 * Math.log2(amount / sum(smoothed) + PAIR_FLOOR)) / 2),
    );
  });
}

function characterBits(characters) {
  const byBits = {};
  for (const [kind, counts] of characters.entries()) {
    // The constant keeps the few examples of a rare kind from passing for common.
    const total = sum(counts.values()) + 500;
    for (const character of [...counts.keys()].sort()) {
      const bits = Math.max(1, Math.round(-Math.log2(counts.get(character) / total)));
      if (counts.get(character) < MIN_COUNT || bits > (MAX_LISTED_BITS[kind] ?? MAX_LISTED_BITS.other))
        continue;
      byBits[bits] = (byBits[bits] ?? "") + character;
    }
  }
  return byBits;
}

/** The pairs that have a letter outside ASCII, grouped by the cost of the second given the first. */
function letterPairBits(lines) {
  const [pairs, firsts] = [new Map(), new Map()];
  // A word weighs by the root of its uses, so that one program's favourite terms do not pass for the language.
  const uses = new Map();
  for (const line of lines) for (const word of line.split(/[^\p{L}\p{M}]+/u)) add(uses, word, 1);
  for (const [word, times] of uses) {
    const letters = [SPACE, ...[...word].map((letter) => toPairLetter(letter.charCodeAt(0))), SPACE];
    for (let at = 1; word !== "" && at < letters.length; at++) {
      const pair = String.fromCharCode(letters[at - 1], letters[at]);
      add(firsts, pair[0], Math.sqrt(times));
      if (hasNonAscii(pair)) add(pairs, pair, Math.sqrt(times));
    }
  }
  const byBits = {};
  for (const pair of [...pairs.keys()].sort()) {
    // The constant keeps the few examples of a foreign letter from passing for common.
    const bits = Math.max(1, Math.round(-Math.log2(pairs.get(pair) / (firsts.get(pair[0]) + 30))));
    if (pairs.get(pair) >= MIN_COUNT && bits <= MAX_PAIR_BITS) byBits[bits] = (byBits[bits] ?? "") + pair;
  }
  return byBits;
}

async function save(name, data) {
  const filepath = path.join(SOURCE_FOLDER, name);
  const options = { ...(await prettier.resolveConfig(filepath)), filepath };
  fs.writeFileSync(filepath, await prettier.format(JSON.stringify(data), options));
}

const frequencies = {};
for (const language of LANGUAGES) {
  const { pairs, characters } = count(toTrainingTexts(trainingLines(folder, language), language));
  if (language === "simplified" || language === "traditional")
    blend(characters[KIND.han], generalHan(language));
  if (language === "western") addTechnicalSymbols({ pairs, characters });
  frequencies[language] = { after: pairBits(pairs), characters: characterBits(characters) };
}
await save("frequencies.json", frequencies);
await save(
  "letter-pairs.json",
  Object.fromEntries(ALPHABETS.map((locale) => [locale, letterPairBits(trainingLines(folder, locale))])),
);
