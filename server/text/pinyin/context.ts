import type { Range } from "../../../shared/search";
import type { Readings, ReadingTables } from "./readings";

const MAX_WORD_LENGTH = 4;
/** Characters on each side that Intl.Segmenter is shown. */
const CONTEXT_LENGTH = 6;

/** Settles how a character with several readings is read where it stands. */
export class ReadingContext {
  private icu: Intl.Segmenter | undefined;

  constructor(private readonly words: ReadingTables["words"]) {}

  /**
   * Whether the character at `offset` may be read as one of `syllables`. Known words decide. Where they overlap, or cross
   * the edge of a real word as 行号 does in 执行号令, both readings pass: a doubtful hit is better than a missed one.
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
