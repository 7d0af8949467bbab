import type { Range } from "../../../shared/search";
import { ReadingContext } from "./context";
import { buildReadingTables } from "./readings";
import { Sounds } from "./sounds";
import { firstStepsOf, type Step, waysOf } from "./steps";

interface Pattern {
  firstSteps: Step[];
  /** 1 for each UTF-16 unit that a match may start with. */
  opens: Uint8Array;
}

const PATTERNS_KEPT = 16;

/** Relates typed letters to folded Han text. */
export class Pinyin {
  private readonly tables = buildReadingTables();
  private readonly sounds = new Sounds(this.tables.characters);
  private readonly context = new ReadingContext(this.tables.words);
  private readonly patterns = new Map<string, Pattern>();

  /**
   * The ways to read `letters`, each as the characters that may stand at each position; none if they are not pinyin.
   * Whatever `find` matches starts with one of them.
   */
  spellings(letters: string): string[][] {
    return waysOf(firstStepsOf(letters, this.sounds)).map((way) => way.map((sound) => sound.characters));
  }

  /** Where the text reads as `letters` in its context: leftmost, then longest, without overlaps. */
  find(foldedText: string, letters: string): Range[] {
    const { firstSteps, opens } = this.patternOf(letters);
    const ranges: Range[] = [];
    if (firstSteps.length === 0) return ranges;
    for (let start = 0; start < foldedText.length; start++) {
      // Context costs most, so it is asked only where the characters alone would do.
      if (
        opens[foldedText.charCodeAt(start)] === 0 ||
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
    return readings ? this.sounds.of(readings.all).characters : character;
  }

  private patternOf(letters: string): Pattern {
    let pattern = this.patterns.get(letters);
    if (pattern) return pattern;
    pattern = { firstSteps: firstStepsOf(letters, this.sounds), opens: new Uint8Array(0x10000) };
    for (const { sound } of pattern.firstSteps) {
      for (const character of sound.characters) pattern.opens[character.charCodeAt(0)] = 1;
    }
    if (this.patterns.size >= PATTERNS_KEPT) this.patterns.clear();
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
      for (const { sound, next } of steps) {
        let fitting = 0;
        for (const syllable of readings.all) if (sound.syllables.has(syllable)) fitting++;
        if (fitting === 0) continue;
        if (
          inContext &&
          fitting < readings.all.length &&
          !this.context.allows(text, at, readings, sound.syllables)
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
