const PIECE_LENGTH = 256;

/** Segments with ICU's dictionary, which every Node has, and then applies the user's words to the result. */
export class FallbackSegmenter {
  private readonly icu = new Intl.Segmenter("zh", { granularity: "word" });
  private readonly longestFirst: number[];

  constructor(private readonly userWords: ReadonlyMap<string, number>) {
    this.longestFirst = [...new Set(Array.from(userWords.keys(), (word) => word.length))].sort(
      (a, b) => b - a,
    );
  }

  cut(run: string): string[] {
    const startsWord = this.icuBoundaries(run);
    for (let at = 0; at < run.length; at++) {
      const length = this.longestFirst.find(
        (n) => at + n <= run.length && this.userWords.has(run.slice(at, at + n)),
      );
      // A user word inside a longer word, as 数据 is in 数据库, does not break it up.
      if (length === undefined || !startsWord.subarray(at + 1, at + length).includes(1)) continue;
      startsWord.fill(0, at, at + length);
      startsWord[at] = startsWord[at + length] = 1;
      at += length - 1;
    }
    const words: string[] = [];
    for (let start = 0; start < run.length;) {
      const end = startsWord.indexOf(1, start + 1);
      words.push(run.slice(start, end));
      start = end;
    }
    return words;
  }

  private icuBoundaries(run: string): Uint8Array {
    const startsWord = new Uint8Array(run.length + 1);
    // Each segment that V8 yields copies the input, so a long run is read in pieces, each from the last word's start.
    for (let start = 0; start < run.length;) {
      const end = start + PIECE_LENGTH;
      let last = start;
      for (const { index } of this.icu.segment(run.slice(start, end))) startsWord[(last = start + index)] = 1;
      start = end < run.length && last > start ? last : end;
    }
    startsWord[run.length] = 1;
    return startsWord;
  }
}
