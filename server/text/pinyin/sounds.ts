import type { ReadingTables } from "./readings";

/** What one character of the text must be: read as one of `syllables`, and so one of `characters`. */
export interface SyllableSet {
  syllables: ReadonlySet<string>;
  characters: string;
}

/** The sounds that pieces of a query stand for. */
export class SyllableIndex {
  private readonly bySyllable = new Map<string, string[]>();
  /** Every start of a syllable, the whole included, to the syllables that start so. */
  private readonly byPrefix = new Map<string, string[]>();
  private readonly cache = new Map<string, SyllableSet>();

  constructor(characters: ReadingTables["characters"]) {
    for (const [code, { all }] of characters) {
      for (const syllable of all) append(this.bySyllable, syllable, String.fromCodePoint(code));
    }
    for (const syllable of this.bySyllable.keys()) {
      for (let length = 1; length <= syllable.length; length++)
        append(this.byPrefix, syllable.slice(0, length), syllable);
    }
  }

  /** Grunts such as n and hm do not count: with them, most strings of letters would be pinyin. */
  findExact(letters: string): SyllableSet | undefined {
    return this.bySyllable.has(letters) && /[aeiouv]/.test(letters) ? this.getSet([letters]) : undefined;
  }

  findByPrefix(letters: string): SyllableSet | undefined {
    const syllables = this.byPrefix.get(letters);
    return syllables && this.getSet(syllables);
  }

  getSet(syllables: string[]): SyllableSet {
    const key = syllables.join();
    let accepts = this.cache.get(key);
    if (!accepts) {
      const characters = new Set(syllables.flatMap((syllable) => this.bySyllable.get(syllable) ?? []));
      this.cache.set(
        key,
        (accepts = { syllables: new Set(syllables), characters: [...characters].join("") }),
      );
    }
    return accepts;
  }
}

function append(lists: Map<string, string[]>, key: string, value: string): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
