import type { ReadingTables } from "./readings";

/** What one character of the text must be: read as one of `syllables`, and so one of `characters`. */
export interface Sound {
  syllables: ReadonlySet<string>;
  characters: string;
}

/** The sounds that pieces of a query stand for. */
export class Sounds {
  private readonly bySyllable = new Map<string, string[]>();
  /** Every start of a syllable, the whole included, to the syllables that start so. */
  private readonly byStart = new Map<string, string[]>();
  private readonly made = new Map<string, Sound>();

  constructor(characters: ReadingTables["characters"]) {
    for (const [code, { all }] of characters) {
      for (const syllable of all) append(this.bySyllable, syllable, String.fromCodePoint(code));
    }
    for (const syllable of this.bySyllable.keys()) {
      for (let length = 1; length <= syllable.length; length++)
        append(this.byStart, syllable.slice(0, length), syllable);
    }
  }

  /** Grunts such as n and hm do not count: with them, most strings of letters would be pinyin. */
  ofSyllable(letters: string): Sound | undefined {
    return this.bySyllable.has(letters) && /[aeiouv]/.test(letters) ? this.of([letters]) : undefined;
  }

  startingWith(letters: string): Sound | undefined {
    const syllables = this.byStart.get(letters);
    return syllables && this.of(syllables);
  }

  of(syllables: string[]): Sound {
    const key = syllables.join();
    let sound = this.made.get(key);
    if (!sound) {
      const characters = new Set(syllables.flatMap((syllable) => this.bySyllable.get(syllable) ?? []));
      this.made.set(key, (sound = { syllables: new Set(syllables), characters: [...characters].join("") }));
    }
    return sound;
  }
}

function append(lists: Map<string, string[]>, key: string, value: string): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
