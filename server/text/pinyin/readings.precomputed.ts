// The pinyin readings of Han characters and words. The build stores the exports, and not this code. pinyin-pro's
// tables are read directly, since its functions do not handle folded text.
import characterTable from "pinyin-pro/dist/esm/data/dict1.mjs";
import twoCharacterWords from "pinyin-pro/dist/esm/data/dict2.mjs";
import threeCharacterWords from "pinyin-pro/dist/esm/data/dict3.mjs";
import fourCharacterWords from "pinyin-pro/dist/esm/data/dict4.mjs";
import { toUsualForm } from "../variants";
import { ALSO_USUAL, CORRECTIONS, WHEN_ALONE } from "./corrections";
import { normalizePinyin } from "./syllables";

/** How one folded character is read. Syllables have no tones, and v stands for ü. */
export interface Readings {
  all: string[];
  /** The readings outside any known word. */
  usual: string[];
  /** Further readings for when the character is a word by itself. */
  alone?: string[];
}

/** For each character of a folded word, its readings there, where they are known. */
export type WordReadings = (string[] | null)[];

interface ReadingTables {
  /** By code point. */
  characters: Map<number, Readings>;
  words: Map<string, WordReadings>;
}

const TABLES = buildReadingTables();

/** Each distinct way to be read, with the code points that have it. */
export const CODE_POINTS_BY_READINGS = groupCodePoints((readings) => [JSON.stringify(readings)]).map(
  ([readings, codePoints]) => [JSON.parse(readings) as Readings, codePoints] as const,
);
export const CHARACTERS_BY_SYLLABLE = groupCodePoints(({ all }) => all).map(
  ([syllable, codePoints]) => [syllable, String.fromCodePoint(...codePoints)] as const,
);
export const READINGS_BY_WORD = [...TABLES.words];

function groupCodePoints(listKeys: (readings: Readings) => string[]): [string, number[]][] {
  const groups = new Map<string, number[]>();
  for (const [codePoint, readings] of TABLES.characters) {
    for (const key of listKeys(readings)) groups.set(key, [...(groups.get(key) ?? []), codePoint]);
  }
  return [...groups];
}

function buildReadingTables(): ReadingTables {
  const tables: ReadingTables = { characters: new Map(), words: new Map() };
  const plain = new Map<string, string>();
  const parseSyllables = (toned: string): string[] =>
    toned.split(" ").map((syllable) => {
      if (!plain.has(syllable)) plain.set(syllable, normalizePinyin(syllable));
      return plain.get(syllable) ?? syllable;
    });
  addCharacters(tables, parseSyllables);

  for (const table of [twoCharacterWords, threeCharacterWords, fourCharacterWords]) {
    for (const [word, toned] of Object.entries(table)) {
      const syllables = parseSyllables(toned);
      if (syllables.length === word.length)
        syllables.forEach((syllable, at) => addWord(tables, word, at, syllable));
    }
  }

  const corrections = CORRECTIONS.flatMap(([character, syllable, words]) =>
    words.split(/\s+/).map((word) => ({ word, at: word.indexOf(character), syllable })),
  );
  for (const { word, at } of corrections) tables.words.get(foldHan(word))?.[at]?.splice(0);
  for (const { word, at, syllable } of corrections) addWord(tables, word, at, syllable);
  return tables;
}

function addCharacters({ characters }: ReadingTables, parseSyllables: (toned: string) => string[]): void {
  // Characters with the same readings share one entry, so entries are replaced and never mutated.
  const shared = new Map<string, Readings>();
  const add = (toned: string, character: string): void => {
    const folded = toUsualForm(character);
    // A variant's readings are used only if the folded form has none: 於 must not make every 于 read wu.
    if (folded !== character && characters.has(toCodePoint(folded))) return;
    let readings = shared.get(toned);
    if (!readings) {
      const all = [...new Set(parseSyllables(toned))];
      shared.set(toned, (readings = { all, usual: [all[0]] }));
    }
    characters.set(toCodePoint(folded), readings);
  };
  characterTable.NumberDICT.forEach((toned, unit) => add(toned, String.fromCharCode(unit)));
  characterTable.StringDICT.forEach(add);

  for (const [kind, table] of [["usual", ALSO_USUAL] as const, ["alone", WHEN_ALONE] as const]) {
    for (const [character, syllables] of Object.entries(table)) {
      const code = toCodePoint(toUsualForm(character));
      const known = characters.get(code) ?? { all: [], usual: [] };
      const added = syllables.split(" ");
      characters.set(code, {
        ...known,
        all: union(known.all, added),
        [kind]: union(known[kind] ?? [], added),
      });
    }
  }
}

function addWord({ characters, words }: ReadingTables, word: string, at: number, syllable: string): void {
  const code = toCodePoint(toUsualForm(word[at]));
  const known = characters.get(code);
  if (!known) return;
  if (!known.all.includes(syllable)) characters.set(code, { ...known, all: [...known.all, syllable] });
  else if (known.all.length === 1) return;
  const folded = foldHan(word);
  const readings = words.get(folded) ?? [];
  readings[at] = union(readings[at] ?? [], [syllable]);
  words.set(folded, readings);
}

function foldHan(word: string): string {
  return Array.from(word, toUsualForm).join("");
}

function toCodePoint(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function union(first: string[], second: string[]): string[] {
  return [...new Set([...first, ...second])];
}
