import type { Range } from "../../../shared/search";
import { ReadingContext } from "./context";
import { buildReadingTables } from "./readings";
import { SyllableIndex } from "./sounds";
import { parsePinyin, type Step, listPaths } from "./steps";

interface Pattern {
  firstSteps: Step[];
  /** 1 for each UTF-16 unit that a match may start with. */
  startUnits: Uint8Array;
}

const MAX_CACHED_PATTERNS = 16;

/** Relates typed letters to folded Han text. */
export class Pinyin {
  private readonly tables = buildReadingTables();
  private readonly syllableIndex = new SyllableIndex(this.tables.characters);
  private readonly context = new ReadingContext(this.tables.words);
  private readonly patterns = new Map<string, Pattern>();

  /**
   * The ways to read `letters`, each as the characters that may stand at each position; none if they are not pinyin.
   * Whatever `find` matches starts with one of them.
   */
  spellings(letters: string): string[][] {
    return listPaths(parsePinyin(letters, this.syllableIndex)).map((path) =>
      path.map((accepts) => accepts.characters),
    );
  }

  /** Where the text reads as `letters` in its context: leftmost, then longest, without overlaps. */
  find(foldedText: string, letters: string): Range[] {
    const { firstSteps, startUnits } = this.compilePattern(letters);
    const ranges: Range[] = [];
    if (firstSteps.length === 0) return ranges;
    for (let start = 0; start < foldedText.length; start++) {
      // Context costs most, so it is asked only where the characters alone would do.
      if (
        startUnits[foldedText.charCodeAt(start)] === 0 ||
        this.matchEnd(foldedText, start, firstSteps, false) < 0
      )
        continue;
      const end = this.matchEnd(foldedText, start, firstSteps, true);
      if (end < 0) continue;
      ranges.push([start, end]);
      start = end - 1;
    }
    return ranges;
  }

  /** The folded characters that share a reading with a folded `character`, itself included. */
  homophonesOf(character: string): string {
    const readings = this.tables.characters.get(character.codePointAt(0) ?? 0);
    return readings ? this.syllableIndex.getSet(readings.all).characters : character;
  }

  private compilePattern(letters: string): Pattern {
    let pattern = this.patterns.get(letters);
    if (pattern) return pattern;
    pattern = { firstSteps: parsePinyin(letters, this.syllableIndex), startUnits: new Uint8Array(0x10000) };
    for (const { accepts } of pattern.firstSteps) {
      for (const character of accepts.characters) pattern.startUnits[character.charCodeAt(0)] = 1;
    }
    if (this.patterns.size >= MAX_CACHED_PATTERNS) this.patterns.clear();
    this.patterns.set(letters, pattern);
    return pattern;
  }

  /** Follows all paths at once, so that letters with many readings cost no backtracking. -1 for no match. */
  private matchEnd(text: string, start: number, firstSteps: Step[], inContext: boolean): number {
    let matchEnd = -1;
    for (let at = start, steps = firstSteps; steps.length > 0;) {
      const code = text.codePointAt(at) ?? 0;
      const readings = this.tables.characters.get(code);
      if (!readings) break;
      const end = at + (code > 0xffff ? 2 : 1);
      let following: Step[] | undefined;
      for (const { accepts, next } of steps) {
        let matching = 0;
        for (const syllable of readings.all) if (accepts.syllables.has(syllable)) matching++;
        if (matching === 0) continue;
        if (
          inContext &&
          matching < readings.all.length &&
          !this.context.allows(text, at, readings, accepts.syllables)
        )
          continue;
        if (next.length === 0) matchEnd = end;
        following = following ? [...new Set([...following, ...next])] : next;
      }
      if (!following) break;
      steps = following;
      at = end;
    }
    return matchEnd;
  }
}
