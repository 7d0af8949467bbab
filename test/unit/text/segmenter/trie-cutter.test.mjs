import fc from "fast-check";
import { expect, test } from "vitest";
import { MIN_FREQUENCY, TOTAL_FREQUENCY } from "../../../../server/text/segmenter/dictionary";
import { TrieCutter } from "../../../../server/text/segmenter/trie-cutter";
import { WordTrie } from "../../../../server/text/segmenter/word-trie";

/** Few characters, so that words overlap. The last two start with the same UTF-16 unit. */
const text = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom("甲", "乙", "𠮷", "𠮟"), minLength, maxLength });
const frequencies = (min) =>
  fc
    .array(fc.tuple(text(1, 4), fc.integer({ min, max: 1e6 })), { maxLength: 30 })
    .map((words) => new Map(words));

function listCuts(characters) {
  if (characters.length === 0) return [[]];
  return characters.flatMap((_, last) =>
    listCuts(characters.slice(last + 1)).map((rest) => [characters.slice(0, last + 1).join(""), ...rest]),
  );
}

test("no way to cut a run weighs more than the one that is chosen", () => {
  fc.assert(
    fc.property(frequencies(0), frequencies(1), text(0, 8), (dictionary, userWords, run) => {
      const getFrequency = (word) =>
        userWords.get(word) ?? (dictionary.get(word) || ([...word].length === 1 ? MIN_FREQUENCY : 0));
      const weigh = (words) =>
        words.reduce((sum, word) => sum + Math.log(getFrequency(word) / TOTAL_FREQUENCY), 0);
      const words = new TrieCutter(new WordTrie(WordTrie.encode(dictionary)), userWords).cut(run);
      const cuts = listCuts([...run]);
      expect(cuts).toContainEqual(words);
      expect(weigh(words)).toBeCloseTo(Math.max(...cuts.map(weigh)), 9);
    }),
    { numRuns: 500 },
  );
});

test.each([0, 7, 8, -1])("a trie that is cut off at byte %i is refused", (end) => {
  const bytes = WordTrie.encode(new Map([["甲乙", 3]]));
  expect(() => new WordTrie(bytes.subarray(0, end))).toThrow("damaged");
});
