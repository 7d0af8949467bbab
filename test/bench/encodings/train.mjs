// Counts server/documents/encoding/frequencies.json. Usage: node test/bench/encodings/train.mjs [FOLDER]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Converter } from "opencc-js";
import prettier from "prettier";
import { DEFAULT_FOLDER, LANGUAGES, trainingLines } from "./corpus.mjs";
import { toHalfWidth } from "./half-width.mjs";
import { load, SOURCE_FOLDER } from "./load.mjs";

const { KIND, classify } = await load("character-kinds.ts");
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

const frequencies = {};
for (const language of LANGUAGES) {
  const { pairs, characters } = count(
    toTrainingTexts(trainingLines(process.argv[2] ?? DEFAULT_FOLDER, language), language),
  );
  if (language === "simplified" || language === "traditional")
    blend(characters[KIND.han], generalHan(language));
  if (language === "western") addTechnicalSymbols({ pairs, characters });
  frequencies[language] = { after: pairBits(pairs), characters: characterBits(characters) };
}
const filepath = path.join(SOURCE_FOLDER, "frequencies.json");
const options = { ...(await prettier.resolveConfig(filepath)), filepath };
fs.writeFileSync(filepath, await prettier.format(JSON.stringify(frequencies), options));
