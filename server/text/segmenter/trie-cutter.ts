// jieba's algorithm in this process, on the trie that the build makes of its dictionary. Of all ways to cut a run
// into words, it takes the one with the greatest product of weights.
import fs from "node:fs";
import { distPath } from "../../platform/entry-path";
import { MIN_FREQUENCY, TOTAL_FREQUENCY } from "./dictionary";
import { breakTies } from "./ties";
import { NO_NODE, ROOT, WordTrie } from "./word-trie";

/** It never changes, so one serves every cutter of the process. */
let packagedTrie: WordTrie | undefined;

/** Throws if the package's file is missing or cut short. */
export function loadPackagedTrie(): WordTrie {
  return (packagedTrie ??= new WordTrie(fs.readFileSync(distPath("jieba.trie"))));
}

export class TrieCutter {
  /** The length of the longest user word that starts with each UTF-16 unit. */
  private readonly userWordReach = new Map<number, number>();

  constructor(
    private readonly trie: WordTrie,
    private readonly userWords: ReadonlyMap<string, number>,
  ) {
    for (const word of userWords.keys()) {
      const unit = word.charCodeAt(0);
      this.userWordReach.set(unit, Math.max(word.length, this.userWordReach.get(unit) ?? 0));
    }
  }

  cut(run: string): string[] {
    const wordEnds = this.findBestPath(run);
    const words: string[] = [];
    for (let start = 0; start < run.length; start = wordEnds[start])
      words.push(run.slice(start, wordEnds[start]));
    return breakTies(words, this.userWords);
  }

  /**
   * For each offset, where the first word ends in the best cut of the rest. Logarithms are added from the right, and
   * of equal sums the shorter word wins, as in nodejieba: in another order, rounding would decide ties otherwise.
   */
  private findBestPath(run: string): number[] {
    const { trie, userWords } = this;
    const wordEnds = new Array<number>(run.length).fill(0);
    const bestSums = new Array<number>(run.length + 1).fill(-Infinity);
    bestSums[run.length] = 0;
    for (let start = run.length - 1; start >= 0; start--) {
      const characterEnd = start + ((run.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
      const userEnd = start + (this.userWordReach.get(run.charCodeAt(start)) ?? 0);
      const minEnd = Math.max(characterEnd, userEnd);
      for (
        let end = start + 1, node = ROOT;
        end <= run.length && (node !== NO_NODE || end <= minEnd);
        end++
      ) {
        if (node !== NO_NODE) node = trie.findChild(node, run.charCodeAt(end - 1));
        let frequency = node === NO_NODE ? 0 : trie.getFrequency(node);
        if (end <= userEnd) frequency = userWords.get(run.slice(start, end)) ?? frequency;
        if (end === characterEnd) frequency ||= MIN_FREQUENCY;
        if (frequency === 0) continue;
        const sum = bestSums[end] + Math.log(frequency / TOTAL_FREQUENCY);
        if (sum <= bestSums[start]) continue;
        bestSums[start] = sum;
        wordEnds[start] = end;
      }
    }
    return wordEnds;
  }
}
