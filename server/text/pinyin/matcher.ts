import type { Range } from "../../../shared/search";
import {
  CHARACTERS_BY_SYLLABLE,
  CODE_POINTS_BY_READINGS,
  type Readings,
  READINGS_BY_WORD,
  type WordReadings,
} from "./readings.precomputed";
import { listPaths, parsePinyin, type PinyinReading, type Step, SyllableIndex } from "./syllables";

interface Pattern {
  firstSteps: Step[];
  /** 1 for each UTF-16 unit that a match may start with, otherwise 0. */
  startUnits: Uint8Array;
}

const MAX_CACHED_PATTERNS = 16;
const MAX_WORD_LENGTH = 4;
/** Characters of context that Intl.Segmenter gets on each side. */
const CONTEXT_LENGTH = 6;

/** Matches typed pinyin against folded Han text. */
export class Pinyin {
  private readonly readings = new Map<number, Readings>();
  private readonly syllableIndex = new SyllableIndex(new Map(CHARACTERS_BY_SYLLABLE));
  private readonly context = new ReadingContext();
  private readonly patterns = new Map<string, Pattern>();

  constructor() {
    for (const [readings, codePoints] of CODE_POINTS_BY_READINGS) {
      for (const codePoint of codePoints) this.readings.set(codePoint, readings);
    }
  }

  /**
   * The possible spellings of `letters`, each as the set of characters allowed at each position; empty if the
   * letters are not pinyin. Every match of `find` starts with one of them.
   */
  spellings(letters: string, reading: PinyinReading = "any"): string[][] {
    return listPaths(parsePinyin(letters, this.syllableIndex, reading)).map((path) =>
      path.map((set) => set.characters),
    );
  }

  /** The ranges that are read as `letters` in their context: leftmost, then longest, without overlaps. */
  *find(foldedText: string, letters: string, from = 0, reading: PinyinReading = "any"): Generator<Range> {
    const { firstSteps, startUnits } = this.compilePattern(letters, reading);
    if (firstSteps.length === 0) return;
    for (let start = from; start < foldedText.length; start++) {
      // Checking the context is the slowest part, so it is done only where the characters match without it.
      if (
        startUnits[foldedText.charCodeAt(start)] === 0 ||
        this.matchEnd(foldedText, start, firstSteps, false) < 0
      )
        continue;
      const end = this.matchEnd(foldedText, start, firstSteps, true);
      if (end < 0) continue;
      yield [start, end];
      start = end - 1;
    }
  }

  /** The folded characters that share a reading with a folded `character`, itself included. */
  findHomophones(character: string): string {
    const readings = this.readings.get(character.codePointAt(0) ?? 0);
    return readings ? this.syllableIndex.getSet(readings.all).characters : character;
  }

  private compilePattern(letters: string, reading: PinyinReading): Pattern {
    const key = `${reading} ${letters}`;
    let pattern = this.patterns.get(key);
    if (pattern) return pattern;
    pattern = {
      firstSteps: parsePinyin(letters, this.syllableIndex, reading),
      startUnits: new Uint8Array(0x10000),
    };
    for (const { accepts } of pattern.firstSteps) {
      for (const character of accepts.characters) pattern.startUnits[character.charCodeAt(0)] = 1;
    }
    if (this.patterns.size >= MAX_CACHED_PATTERNS) this.patterns.clear();
    this.patterns.set(key, pattern);
    return pattern;
  }

  /**
   * The end of the longest match at `start`, or -1. It follows all paths at once, like an NFA, so ambiguous
   * letters cause no backtracking.
   */
  private matchEnd(text: string, start: number, firstSteps: Step[], inContext: boolean): number {
    let matchEnd = -1;
    for (let at = start, steps = firstSteps; steps.length > 0;) {
      const code = text.codePointAt(at) ?? 0;
      const readings = this.readings.get(code);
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

/** Decides from the surrounding words how a character with several readings is read. */
class ReadingContext {
  private readonly words = new Map<string, WordReadings>(READINGS_BY_WORD);
  private icu: Intl.Segmenter | undefined;

  /**
   * Whether the character at `offset` may be read as one of `syllables`. Words in the reading tables decide.
   * Where they overlap, or cross a real word boundary as 行号 does in 执行号令, both readings are allowed: a
   * doubtful hit is better than a missed one.
   */
  allows(text: string, offset: number, readings: Readings, syllables: ReadonlySet<string>): boolean {
    const isAllowed = (choices: string[] | undefined): boolean =>
      choices?.some((choice) => syllables.has(choice)) ?? false;
    const known: Range[] = [];
    for (let length = MAX_WORD_LENGTH; length >= 2; length--) {
      for (let start = Math.max(0, offset - length + 1); start <= offset; start++) {
        const end = start + length;
        const choices =
          end <= text.length ? this.words.get(text.slice(start, end))?.[offset - start] : undefined;
        if (!choices || known.some((longer) => contains(longer, [start, end]))) continue;
        if (isAllowed(choices)) return true;
        known.push([start, end]);
      }
    }
    if (known.length === 0) {
      if (isAllowed(readings.usual)) return true;
      const word = isAllowed(readings.alone) && this.wordAround(text, offset);
      return word && word[1] - word[0] === 1;
    }
    return isAllowed(readings.usual) && known.every((range) => this.isCrossed(text, range));
  }

  /** Whether a word of the text overlaps one end of `range` only, as 项目 does 目的 in 项目的. */
  private isCrossed(text: string, [start, end]: Range): boolean {
    const first = this.wordAround(text, start);
    return first[1] < end && (first[0] < start || this.wordAround(text, end - 1)[1] > end);
  }

  private wordAround(text: string, offset: number): Range {
    const from = Math.max(0, offset - CONTEXT_LENGTH);
    this.icu ??= new Intl.Segmenter("zh", { granularity: "word" });
    const found = this.icu.segment(text.slice(from, offset + CONTEXT_LENGTH + 1)).containing(offset - from);
    return found ? [from + found.index, from + found.index + found.segment.length] : [offset, offset + 1];
  }
}

function contains(outer: Range, inner: Range): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}
